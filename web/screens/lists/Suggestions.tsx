import { Button, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import type { ListStatus } from '../../../shared/api/lists.ts';
import { Panel } from '../../ui/Panel.tsx';
import { useSession } from '../../ui/session.ts';
import { useSubscribe } from './use-subscribe.ts';
import { WELL_KNOWN_LISTS, type WellKnownList } from './well-known.ts';

function Suggestion({ name, url, description }: WellKnownList): ReactNode {
  const { canEdit } = useSession();
  const subscribe = useSubscribe();
  return (
    <li className="lists-row">
      <Text className="lists-name" fw={600}>
        {name}
      </Text>
      <Button
        variant="default"
        size="xs"
        aria-label={`Subscribe to ${name}`}
        loading={subscribe.isPending}
        disabled={!canEdit}
        onClick={() => subscribe.mutate(url)}
      >
        Subscribe
      </Button>
      <div className="lists-details">
        <Text size="sm">{description}</Text>
        <Text size="xs" c="dimmed">
          {url}
        </Text>
      </div>
    </li>
  );
}

export function Suggestions({ lists }: { readonly lists: readonly ListStatus[] }): ReactNode {
  const offered = WELL_KNOWN_LISTS.filter(({ url }) => !lists.some(({ source }) => source === url));
  if (offered.length === 0) return null;
  return (
    <Panel title="Well-known lists">
      <Text size="sm" c="dimmed">
        Nothing is downloaded until you subscribe. Each list has its own authors and licence.
      </Text>
      <ul className="lists-rows">
        {offered.map((list) => (
          <Suggestion key={list.url} {...list} />
        ))}
      </ul>
    </Panel>
  );
}
