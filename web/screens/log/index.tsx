import { Button, Card, Center, Menu, SegmentedControl, Stack } from '@mantine/core';
import { useFocusReturn } from '@mantine/hooks';
import { IconDownload, IconPlayerPause, IconPlayerPlay, IconSearch } from '@tabler/icons-react';
import { type ReactNode, useState } from 'react';
import { Link, useSearchParams } from 'react-router';
import { findUrl } from '../../../shared/api/navigation.ts';
import type { QuickChoice } from '../../../shared/api/quick-rules.ts';
import { exportLog, type LogFilter, type LogRow } from '../../../shared/api/request-log.ts';
import { urlOf } from '../../api/client.ts';
import { PageHeading } from '../../ui/PageHeading.tsx';
import { StorageTrouble } from '../../ui/StorageTrouble.tsx';
import { EmptyState, ErrorState, Loading } from '../../ui/states.tsx';
import { DecideDialog } from './DecideDialog.tsx';
import { EraseButton } from './EraseButton.tsx';
import { Filters } from './Filters.tsx';
import { RequestDetails } from './RequestDetails.tsx';
import { RequestTable } from './RequestTable.tsx';
import { deviceOf } from './rows.ts';
import { StorageNote } from './StorageNote.tsx';
import { useLog, useLogFilter } from './use-log.ts';
import { Visits } from './Visits.tsx';
import './log.css';

const USUAL_CHOICES: Record<LogRow['verdict'], QuickChoice> = {
  allowed: 'block',
  failed: 'block',
  blocked: 'allow',
  redirected: 'fragile',
};

const VIEWS = [
  { value: '', label: 'By request' },
  { value: 'pages', label: 'By page' },
];

function ExportMenu({ filter }: { readonly filter: LogFilter }): ReactNode {
  return (
    <Menu withInitialFocusPlaceholder={false}>
      <Menu.Target>
        <Button variant="default" leftSection={<IconDownload size={16} aria-hidden />}>
          Export
        </Button>
      </Menu.Target>
      <Menu.Dropdown>
        {(['csv', 'json'] as const).map((format) => (
          <Menu.Item key={format} component="a" download href={urlOf(exportLog, { ...filter, format })}>
            As {format.toUpperCase()}
          </Menu.Item>
        ))}
      </Menu.Dropdown>
    </Menu>
  );
}

function NoRequests({ filter }: { readonly filter: LogFilter }): ReactNode {
  if (Object.values(filter).some((value) => value !== undefined)) {
    return <EmptyState title="No request matches" icon={<IconSearch />} action={<Link to="/log">Show all</Link>} />;
  }
  return (
    <EmptyState title="No requests yet" action={<Link to="/?setup">Set up your browser</Link>}>
      They appear here as soon as a browser goes through Privet.
    </EmptyState>
  );
}

export default function LogScreen(): ReactNode {
  const [parameters, setParameters] = useSearchParams();
  const [filter, setFilter] = useLogFilter();
  const { query, isLive, setLive } = useLog(filter);
  const [opened, setOpened] = useState<LogRow>();
  const [deciding, setDeciding] = useState<{ url: string; choice: QuickChoice; device?: string }>();
  const rows = query.data?.pages.flatMap((page) => page.rows);
  const { clients = [], deviceNames = {} } = query.data?.pages[0] ?? {};
  const blockedUrl = parameters.get('decide');
  const isByPage = parameters.get('view') === 'pages';
  const LiveIcon = isLive ? IconPlayerPause : IconPlayerPlay;

  // The dialogs are removed rather than closed, so they cannot give the focus back themselves.
  useFocusReturn({ opened: opened !== undefined || deciding !== undefined });

  const decide = (row: LogRow, choice: QuickChoice): void => {
    setOpened(undefined);
    setDeciding({ url: row.url, choice, device: deviceOf(row) });
  };
  const handlers = { onOpen: setOpened, onDecide: (row: LogRow) => decide(row, USUAL_CHOICES[row.verdict]) };
  const showOlder = (): void => {
    setLive(false);
    query.fetchNextPage();
  };
  return (
    <>
      <PageHeading title="Live log" description={<StorageNote />}>
        <SegmentedControl
          aria-label="Group"
          data={VIEWS}
          value={isByPage ? 'pages' : ''}
          onChange={(view) => setFilter({ view })}
        />
        <Button
          variant={isLive ? 'default' : 'filled'}
          leftSection={<LiveIcon size={16} aria-hidden />}
          onClick={() => setLive(!isLive)}
        >
          {isLive ? 'Freeze' : 'Go live'}
        </Button>
        <Button variant="default" component={Link} to={findUrl()}>
          A site is broken
        </Button>
        <ExportMenu filter={filter} />
        <EraseButton />
      </PageHeading>
      <StorageTrouble />
      <Filters filter={filter} setFilter={setFilter} clients={clients} deviceNames={deviceNames} />
      <Stack>
        {query.error && <ErrorState error={query.error} title="The log is not up to date" />}
        <Card padding={0}>
          {isByPage && <Visits filter={filter} isLive={isLive} {...handlers} />}
          {!isByPage && query.isPending && <Loading />}
          {!isByPage && rows?.length === 0 && <NoRequests filter={filter} />}
          {!isByPage && rows && rows.length > 0 && <RequestTable rows={rows} {...handlers} />}
        </Card>
        {!isByPage && query.hasNextPage && (
          <Center>
            <Button variant="default" loading={query.isFetchingNextPage} onClick={showOlder}>
              Show older
            </Button>
          </Center>
        )}
      </Stack>
      {opened && (
        <RequestDetails
          row={opened}
          onDecide={(choice) => decide(opened, choice)}
          onClose={() => setOpened(undefined)}
        />
      )}
      {deciding && <DecideDialog {...deciding} onClose={() => setDeciding(undefined)} />}
      {blockedUrl !== null && (
        <DecideDialog url={blockedUrl} choice="allow" leadsBack onClose={() => setParameters({}, { replace: true })} />
      )}
    </>
  );
}
