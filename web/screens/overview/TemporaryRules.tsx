import { Button, Group, Stack, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { getTemporaryRules, type QuickChoice, undoQuickRule } from '../../../shared/api/quick-rules.ts';
import { call } from '../../api/client.ts';
import { useApi } from '../../api/query.ts';
import { CLOCK } from '../../ui/format.ts';
import { Panel } from '../../ui/Panel.tsx';
import { useSession } from '../../ui/session.ts';
import { toastDone } from '../../ui/toasts.tsx';
import { useChange } from '../../ui/use-change.ts';

const BADGES: Record<QuickChoice, ReactNode> = {
  allow: <span className="badge allowed">Allowed</span>,
  block: <span className="badge blocked">Blocked</span>,
  fragile: <span className="badge notice">Left alone</span>,
};

export function TemporaryRules(): ReactNode {
  const { canEdit } = useSession();
  const { data } = useApi(getTemporaryRules, undefined, { refetchInterval: 5000 });
  const end = useChange((id: string) => call(undoQuickRule, { query: { id } }), {
    onSuccess: ({ message }) => toastDone(message),
  });
  if (!data?.rules.length) return null;
  return (
    <Panel title="Temporary rules">
      <Stack gap="xs">
        {data.rules.map(({ id, choice, pattern, endsAt }) => (
          <Group key={id} justify="space-between" wrap="nowrap">
            <Text size="sm">
              {BADGES[choice]} <code>{pattern}</code> <span className="dim">until {CLOCK.format(endsAt)}</span>
            </Text>
            <Button
              size="xs"
              variant="default"
              flex="none"
              disabled={!canEdit}
              aria-label={`End now: ${pattern}`}
              onClick={() => end.mutate(id)}
            >
              End now
            </Button>
          </Group>
        ))}
      </Stack>
    </Panel>
  );
}
