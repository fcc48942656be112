import { Button, Group, Stack, Text } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { applyUpgrade, declineUpgrade, getUpgrade, type Offer } from '../../../shared/api/upgrade.ts';
import { counted } from '../../../shared/text/words.ts';
import { call } from '../../api/client.ts';
import { useApi } from '../../api/query.ts';
import { Diagnostics } from '../../ui/Diagnostics.tsx';
import { DiffView } from '../../ui/DiffView.tsx';
import { Panel } from '../../ui/Panel.tsx';
import { useSession } from '../../ui/session.ts';
import { toastDone, toastWithUndo } from '../../ui/toasts.tsx';
import { useChange } from '../../ui/use-change.ts';

function setDeclined(isDeclined: boolean): Promise<unknown> {
  return call(declineUpgrade, { body: { isDeclined } });
}

function FileChanges({ name, diff, overlaps, showsDiff }: Offer['files'][number] & { showsDiff: boolean }): ReactNode {
  return (
    <section aria-label={name}>
      <Text size="sm" mb={showsDiff ? 'xs' : 0}>
        <code>{name}</code>: {counted(diff.added, 'line')} added, {diff.removed} removed.
        {overlaps > 0 && ` You changed ${counted(overlaps, 'place')} too; both versions are kept there, yours last.`}
      </Text>
      {showsDiff && <DiffView diff={diff} />}
    </section>
  );
}

/** Offers what has changed in the shipped rules since the user's copies were made. */
export function UpgradeOffer(): ReactNode {
  const { canEdit } = useSession();
  const { data } = useApi(getUpgrade);
  const [showsDiff, setShowsDiff] = useState(false);

  const apply = useChange((id: string) => call(applyUpgrade, { body: { id } }), {
    onSuccess: () => toastDone('The newer rules are in force. History can bring back the earlier files.'),
  });
  const decline = useChange(() => setDeclined(true), {
    onSuccess: () => toastWithUndo('Your files stay as they are.', () => setDeclined(false)),
  });
  if (!data?.offer || data.isDeclined) return null;
  const { id, files, diagnostics } = data.offer;
  return (
    <Panel title="Newer rules are available">
      <Stack gap="xs">
        <Text size="sm">
          This version of Privet comes with newer rules. You stay on your preset, in its newer form, and your own edits
          are kept.
        </Text>
        {files.map((file) => (
          <FileChanges key={file.name} {...file} showsDiff={showsDiff} />
        ))}
        {diagnostics.length > 0 && <Diagnostics diagnostics={diagnostics} />}
        <Group gap="xs">
          <Button size="xs" disabled={!canEdit} loading={apply.isPending} onClick={() => apply.mutate(id)}>
            Take the newer rules
          </Button>
          <Button size="xs" variant="default" aria-expanded={showsDiff} onClick={() => setShowsDiff(!showsDiff)}>
            {showsDiff ? 'Hide the changes' : 'Show the changes'}
          </Button>
          <Button size="xs" variant="default" disabled={!canEdit} onClick={() => decline.mutate()}>
            Keep my files
          </Button>
        </Group>
      </Stack>
    </Panel>
  );
}
