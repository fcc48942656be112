import { Stack, Text } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { type ReplayOutcome, replayDrafts } from '../../../../shared/api/editor.ts';
import { counted } from '../../../../shared/text/words.ts';
import { call } from '../../../api/client.ts';
import { QueryState } from '../../../ui/states.tsx';
import { type Draft, toBody } from './store.ts';

interface OutcomeProps {
  readonly title: string;
  readonly tone: string;
  readonly outcome: ReplayOutcome;
}

const MAX_SHOWN_OPEN = 15;

function Outcome({ title, tone, outcome: { total, examples } }: OutcomeProps): ReactNode {
  if (total === 0) return null;
  return (
    <details open={total <= MAX_SHOWN_OPEN}>
      <summary>
        <span className={`badge ${tone}`}>{total}</span> <strong>{title}</strong>
      </summary>
      <ul className="findings replayed" aria-label={title}>
        {examples.map(({ url, detail }, index) => (
          <li key={index}>
            <code>{url}</code>
            <Text size="sm" c="dimmed">
              {detail}
            </Text>
          </li>
        ))}
        {total > examples.length && <li className="dim">and {total - examples.length} more</li>}
      </ul>
    </details>
  );
}

/** What the drafts would have done to the requests that Privet saw lately. */
export function Replay({ unsaved }: { readonly unsaved: readonly Draft[] }): ReactNode {
  const replay = useQuery({
    queryKey: ['replay'],
    queryFn: () => call(replayDrafts, { body: toBody(unsaved) }),
    gcTime: 0,
  });
  return (
    <QueryState query={replay}>
      {({ replayed, blocked, unblocked, changed }) => (
        <Stack gap="xs">
          <Text className="callout notice" mb={0} role="status">
            {replayed === 0
              ? 'There are no recent requests to try this on. Browse through Privet for a while, then try again.'
              : `Of ${counted(replayed, 'recent address', 'recent addresses')}, this would newly block ${blocked.total} and unblock ${unblocked.total}.`}
            {changed.total > 0 && ` It would treat ${changed.total} differently in other ways.`}
          </Text>
          <Outcome title="Newly blocked" tone="blocked" outcome={blocked} />
          <Outcome title="No longer blocked" tone="allowed" outcome={unblocked} />
          <Outcome title="Treated differently" tone="notice" outcome={changed} />
        </Stack>
      )}
    </QueryState>
  );
}
