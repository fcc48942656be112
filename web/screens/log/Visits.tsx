import { Button, Group, Text } from '@mantine/core';
import { keepPreviousData } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { Link } from 'react-router';
import { findUrl } from '../../../shared/api/navigation.ts';
import { getVisit, getVisits, type LogFilter, type Visit } from '../../../shared/api/request-log.ts';
import { counted, formatCount } from '../../../shared/text/words.ts';
import { useApi } from '../../api/query.ts';
import { formatMoment } from '../../ui/format.ts';
import { EmptyState, QueryState } from '../../ui/states.tsx';
import { type Handlers, RequestTable } from './RequestTable.tsx';

const REFRESH_MILLISECONDS = 2000;

interface VisitProps extends Handlers {
  readonly visit: Visit;
  readonly isLive: boolean;
}

function summaryOf({ counts, requests, hosts }: Visit): string {
  const parts: [number, string][] = [
    [counts.blocked, 'blocked'],
    [counts.redirected, 'redirected'],
    [counts.failed, 'failed'],
    [counts.filtered, 'filtered'],
    [counts.withPageRules, 'with page rules'],
    [counts.changed, 'with changed headers'],
  ];
  const done = parts.filter(([count]) => count > 0).map(([count, what]) => `${formatCount(count)} ${what}`);
  return `${counted(requests, 'request')} to ${counted(hosts, 'host')}: ${done.join(', ') || 'all untouched'}`;
}

function VisitRequests({ visit, isLive, ...handlers }: VisitProps): ReactNode {
  const query = useApi(getVisit, { id: visit.id }, { refetchInterval: isLive && REFRESH_MILLISECONDS });
  return (
    <QueryState query={query}>
      {({ rows }) =>
        rows.length > 0 ? (
          <RequestTable rows={rows} {...handlers} />
        ) : (
          <Text size="sm" p="md">
            Privet changed nothing for this page.
          </Text>
        )
      }
    </QueryState>
  );
}

function VisitRow(props: VisitProps): ReactNode {
  const { visit } = props;
  const [isOpen, setOpen] = useState(false);
  const { url, client, time } = visit;
  return (
    <details className="log-visit" onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>
        <strong>{url.replace(/^\w+:\/\//, '')}</strong>
        <small>
          {formatMoment(time)} · {visit.device ?? client} · {summaryOf(visit)}
        </small>
      </summary>
      <Group px="md" py="xs">
        <Button size="xs" variant="light" component={Link} to={findUrl(url, client)}>
          This site is broken
        </Button>
      </Group>
      {isOpen && <VisitRequests {...props} />}
    </details>
  );
}

/** One row for each page that was opened, with what Privet did for it across all of its hosts. */
export function Visits({
  filter,
  isLive,
  ...handlers
}: { readonly filter: LogFilter; readonly isLive: boolean } & Handlers): ReactNode {
  const query = useApi(getVisits, filter, {
    refetchInterval: isLive && REFRESH_MILLISECONDS,
    refetchOnWindowFocus: isLive,
    placeholderData: keepPreviousData,
  });
  return (
    <QueryState query={query}>
      {({ visits }) =>
        visits.length > 0 ? (
          visits.map((visit) => <VisitRow key={visit.id} visit={visit} isLive={isLive} {...handlers} />)
        ) : (
          <EmptyState title="No page to show">
            Privet sees the pages of an HTTPS site only where it inspects that site.
          </EmptyState>
        )
      }
    </QueryState>
  );
}
