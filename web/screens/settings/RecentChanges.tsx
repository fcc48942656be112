import { Button, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { type ShownSettings, undoSetting } from '../../../shared/api/settings.ts';
import { call } from '../../api/client.ts';
import { formatMoment } from '../../ui/format.ts';
import { Panel } from '../../ui/Panel.tsx';
import { useSave } from '../../ui/settings/use-save.ts';

export function RecentChanges({ changes, canEdit }: ShownSettings): ReactNode {
  const undo = useSave((id: number) => call(undoSetting, { body: { id } }));
  if (changes.length === 0) return null;
  return (
    <Panel title="Recent changes">
      <Text c="dimmed">These can be undone until Privet restarts.</Text>
      <ul className="settings-rows">
        {changes.map(({ id, time, summary }) => (
          <li key={id}>
            <div className="settings-row-text">
              {summary}
              <div className="dim">{formatMoment(time)}</div>
            </div>
            <Button
              size="xs"
              variant="default"
              aria-label={`Undo: ${summary}`}
              disabled={!canEdit}
              onClick={() => undo.isPending || undo.mutate(id)}
            >
              Undo
            </Button>
          </li>
        ))}
      </ul>
    </Panel>
  );
}
