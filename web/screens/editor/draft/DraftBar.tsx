import { Alert, Button, Group, Stack, Text } from '@mantine/core';
import { useHotkeys } from '@mantine/hooks';
import { useMutation } from '@tanstack/react-query';
import { type ReactNode, useEffect, useState } from 'react';
import { type RuleFile, saveDrafts } from '../../../../shared/api/editor.ts';
import { fileName } from '../../../../shared/text/file-name.ts';
import { ApiFailure, call } from '../../../api/client.ts';
import { refreshAll } from '../../../api/query.ts';
import { Diagnostics } from '../../../ui/Diagnostics.tsx';
import { toastDone, toastWithUndo } from '../../../ui/toasts.tsx';
import { Dialog, DialogButtons } from '../Dialog.tsx';
import { Changes } from './Changes.tsx';
import { ConflictDialog } from './ConflictDialog.tsx';
import { Replay } from './Replay.tsx';
import { type Draft, setBase, setText, toBody } from './store.ts';

interface Props {
  readonly unsaved: readonly Draft[];
  readonly files: readonly RuleFile[];
}

const namesOf = (drafts: readonly Draft[]): string => drafts.map(({ path }) => fileName(path)).join(', ');

async function save(drafts: readonly Draft[]): Promise<void> {
  const { versions } = await call(saveDrafts, { body: toBody(drafts) });
  for (const [index, { path, text }] of drafts.entries()) setBase(path, { text, version: versions[index] ?? '' });
  toastDone(`Saved ${namesOf(drafts)}. The rules are in force.`);
}

function Failure({ error, onClose }: { readonly error: Error; readonly onClose: () => void }): ReactNode {
  const diagnostics = error instanceof ApiFailure ? error.problem.diagnostics : undefined;
  return (
    <Alert
      className="draft-failure"
      color="red"
      title="Not saved. Your changes are still here."
      withCloseButton
      closeButtonLabel="Close"
      onClose={onClose}
    >
      {diagnostics?.length ? <Diagnostics diagnostics={diagnostics} /> : error.message}
    </Alert>
  );
}

/** Shown while there are unsaved changes. The drafts of all files are saved together, since one may need another. */
export function DraftBar({ unsaved, files }: Props): ReactNode {
  const [dialog, setDialog] = useState<'review' | 'conflict'>();
  const close = (): void => setDialog(undefined);
  const saving = useMutation({
    mutationFn: () => save(unsaved),
    onError: (error) => setDialog(error instanceof ApiFailure && error.status === 409 ? 'conflict' : undefined),
    onSettled: refreshAll,
  });
  const { reset, isPending, isError } = saving;
  const isOutdated = ({ path, base }: Draft): boolean =>
    files.some((file) => file.path === path && file.version !== undefined && file.version !== base.version);
  const conflict = isPending ? undefined : unsaved.find(isOutdated);
  const replayable = unsaved.filter(({ path }) => files.find((file) => file.path === path)?.kind !== 'list');
  const startSaving = (): void => {
    if (conflict) setDialog('conflict');
    else if (!isPending) saving.mutate();
  };
  const discard = (): void => {
    for (const { path, base } of unsaved) setText(path, base.text);
    toastWithUndo(`Discarded the changes in ${namesOf(unsaved)}.`, async () => {
      for (const { path, base, text } of unsaved) {
        setBase(path, base);
        setText(path, text);
      }
    });
  };
  useHotkeys([['mod+S', startSaving]], [], true);
  // A failure is about the drafts as they were then.
  useEffect(() => (isError ? reset() : undefined), [unsaved]);

  return (
    <section className="draft-bar" aria-label="Unsaved changes">
      {saving.error && !conflict && <Failure error={saving.error} onClose={reset} />}
      <Group justify="space-between" gap="xs">
        <Text fw={600} size="sm" c={conflict && 'var(--warning)'}>
          {conflict ? `${fileName(conflict.path)} has also changed on disk` : `Unsaved changes in ${namesOf(unsaved)}`}
        </Text>
        <Group gap={6} wrap="nowrap">
          <Button variant="subtle" color="gray" px={6} onClick={discard}>
            Discard
          </Button>
          <Button variant="default" px="xs" onClick={() => setDialog('review')}>
            Try before saving
          </Button>
          <Button px="sm" flex="none" loading={isPending} onClick={startSaving}>
            {conflict ? 'Compare' : 'Save'}
          </Button>
        </Group>
      </Group>
      {dialog === 'conflict' && conflict && <ConflictDialog draft={conflict} onClose={close} />}
      {dialog === 'review' && (
        <Dialog title="Try before saving" onClose={close}>
          <Stack>
            {replayable.length > 0 && <Replay unsaved={replayable} />}
            {replayable.length < unsaved.length && (
              <Text size="sm" c="dimmed">
                Changes to user.list are not tried on recent requests.
              </Text>
            )}
            {unsaved.map(({ path, base, text }) => (
              <Changes key={path} label={`Changes to ${fileName(path)}`} before={base.text} after={text} />
            ))}
          </Stack>
          <DialogButtons>
            <Button variant="default" onClick={close}>
              Keep editing
            </Button>
            <Button loading={isPending} onClick={startSaving}>
              Save
            </Button>
          </DialogButtons>
        </Dialog>
      )}
    </section>
  );
}
