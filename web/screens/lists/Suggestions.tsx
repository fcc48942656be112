import { Button, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import type { ListStatus } from '../../../shared/api/lists.ts';
import {
  isAddressOf,
  UBLOCK_LISTS,
  WELL_KNOWN_LISTS,
  type WellKnownList,
} from '../../../shared/api/well-known-lists.ts';
import { Panel } from '../../ui/Panel.tsx';
import { useSession } from '../../ui/session.ts';
import { useSubscribe, useSubscribeToAll } from './use-subscribe.ts';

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

function Offers({ offered }: { readonly offered: readonly WellKnownList[] }): ReactNode {
  return (
    <ul className="lists-rows">
      {offered.map((list) => (
        <Suggestion key={list.url} {...list} />
      ))}
    </ul>
  );
}

function SubscribeToAll({ offered }: { readonly offered: readonly WellKnownList[] }): ReactNode {
  const { canEdit } = useSession();
  const subscribe = useSubscribeToAll();
  return (
    <Button size="xs" loading={subscribe.isPending} disabled={!canEdit} onClick={() => subscribe.mutate(offered)}>
      {offered.length === UBLOCK_LISTS.length ? 'Subscribe to all five' : 'Subscribe to the rest'}
    </Button>
  );
}

export function Suggestions({ lists }: { readonly lists: readonly ListStatus[] }): ReactNode {
  const isNew = (known: WellKnownList): boolean => !lists.some(({ source }) => isAddressOf(known, source));
  const [general, ublock] = [WELL_KNOWN_LISTS.filter(isNew), UBLOCK_LISTS.filter(isNew)];
  return (
    <>
      {general.length > 0 && (
        <Panel title="Well-known lists">
          <Text size="sm" c="dimmed">
            Nothing is downloaded until you subscribe. Each list has its own authors and licence.
          </Text>
          <Offers offered={general} />
        </Panel>
      )}
      {ublock.length > 0 && (
        <Panel title="uBlock Origin’s lists" aside={<SubscribeToAll offered={ublock} />}>
          <Text size="sm" c="dimmed">
            Made to go with EasyList and EasyPrivacy. Most of their rules need HTTPS inspection, and some run only if
            you trust the list.
          </Text>
          <Offers offered={ublock} />
        </Panel>
      )}
    </>
  );
}
