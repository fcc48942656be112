import { Button, Stack, Text } from '@mantine/core';
import { IconListCheck, IconRefresh } from '@tabler/icons-react';
import { useIsMutating } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { getLists, type ListStatus, type Lists, updateLists } from '../../../shared/api/lists.ts';
import { call } from '../../api/client.ts';
import { useApi } from '../../api/query.ts';
import { DifferingDevices } from '../../ui/devices/DifferingDevices.tsx';
import { PageHeading } from '../../ui/PageHeading.tsx';
import { Panel } from '../../ui/Panel.tsx';
import { useSession } from '../../ui/session.ts';
import { EmptyState, QueryState, ReadOnlyNotice } from '../../ui/states.tsx';
import { toastDone, toastError } from '../../ui/toasts.tsx';
import { useChange } from '../../ui/use-change.ts';
import { HidingExceptions } from './HidingExceptions.tsx';
import { ListRow } from './ListRow.tsx';
import { OneFieldForm } from './OneFieldForm.tsx';
import { OwnRules } from './OwnRules.tsx';
import { Suggestions } from './Suggestions.tsx';
import { useSubscribe } from './use-subscribe.ts';
import './lists.css';

const POLL_MILLISECONDS = { busy: 1000, idle: 5000 };

function reportUpdate({ lists }: Lists): void {
  const failed = lists.filter(({ problem }) => problem !== undefined);
  if (failed.length > 0) toastError(`Not up to date: ${failed.map(({ name }) => name).join(', ')}.`);
  else if (!lists.some(({ isUpdating }) => isUpdating)) toastDone('All lists are up to date.');
}

function UpdateAllButton(): ReactNode {
  const { canEdit } = useSession();
  const update = useChange(() => call(updateLists, { body: {} }), { onSuccess: reportUpdate });
  return (
    <Button
      variant="default"
      leftSection={<IconRefresh size={16} aria-hidden />}
      loading={update.isPending}
      disabled={!canEdit}
      onClick={() => update.mutate()}
    >
      Update all
    </Button>
  );
}

function Subscriptions({ lists }: { readonly lists: readonly ListStatus[] }): ReactNode {
  const subscribe = useSubscribe({ showsError: true });
  return (
    <Panel title="Your lists">
      {lists.length === 0 ? (
        <EmptyState title="No lists yet" icon={<IconListCheck />}>
          Pick a well-known list below, or add one by its address.
        </EmptyState>
      ) : (
        <>
          <Text size="sm" c="dimmed">
            <strong>Block tunnels</strong> lets a list block a host that it names only as a third party, where HTTPS is
            not inspected. That stops more ads, but also visits to that host. <strong>Trust</strong> lets it use the
            rules that can change pages at will.
          </Text>
          <ul className="lists-rows">
            {lists.map((list) => (
              <ListRow key={list.source} list={list} />
            ))}
          </ul>
        </>
      )}
      <OneFieldForm
        label="Address of a list"
        placeholder="https://example.org/list.txt"
        button="Add list"
        change={subscribe}
      />
      <Text size="xs" c="dimmed" mt={6}>
        Adblock Plus and uBlock lists, hosts files, lists of domains and lists for DNS blockers all work. For a file on
        this machine, put <code>blocklist PATH</code> in the main configuration.
      </Text>
    </Panel>
  );
}

export default function ListsScreen(): ReactNode {
  const isChanging = useIsMutating() > 0;
  const query = useApi(getLists, undefined, {
    refetchInterval: ({ state }) =>
      POLL_MILLISECONDS[isChanging || state.data?.lists.some(({ isUpdating }) => isUpdating) ? 'busy' : 'idle'],
  });
  return (
    <>
      <PageHeading title="Blocklists" description="Block ads and trackers with lists that others keep up to date.">
        {query.data?.lists.some(({ isRemote, isOn }) => isRemote && isOn) && <UpdateAllButton />}
      </PageHeading>
      <ReadOnlyNotice />
      <DifferingDevices aspect="lists" />
      <QueryState query={query}>
        {({ lists, userList, hidingExceptions }) => (
          <Stack>
            <Subscriptions lists={lists.filter(({ source }) => source !== userList?.source)} />
            {userList && <OwnRules list={userList} />}
            <Suggestions lists={lists} />
            <HidingExceptions sites={hidingExceptions} />
          </Stack>
        )}
      </QueryState>
    </>
  );
}
