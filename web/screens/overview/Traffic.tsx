import { SegmentedControl, SimpleGrid, Stack, Text } from '@mantine/core';
import { IconChartBar } from '@tabler/icons-react';
import { keepPreviousData } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Link, useSearchParams } from 'react-router';
import { getStatistics, type Range, type Statistics, type Tally } from '../../../shared/api/overview.ts';
import { getStorage } from '../../../shared/api/request-log.ts';
import { formatCount } from '../../../shared/text/words.ts';
import { useApi } from '../../api/query.ts';
import { Panel } from '../../ui/Panel.tsx';
import { EmptyState, QueryState } from '../../ui/states.tsx';
import { Chart } from './Chart.tsx';

const RANGES: readonly { value: Range; label: string; needsDays: number }[] = [
  { value: 'hour', label: 'Hour', needsDays: 0 },
  { value: 'day', label: 'Day', needsDays: 0 },
  { value: 'week', label: 'Week', needsDays: 2 },
  { value: 'month', label: 'Month', needsDays: 8 },
];
const PERCENT = new Intl.NumberFormat('en', { style: 'percent', maximumFractionDigits: 1 });

function Totals({ statistics }: { readonly statistics: Statistics }): ReactNode {
  const requests = statistics.points.reduce((sum, point) => sum + point.requests, 0);
  const blocked = statistics.points.reduce((sum, point) => sum + point.blocked, 0);
  if (requests === 0) {
    return (
      <EmptyState title="No requests in this time" icon={<IconChartBar />}>
        The chart fills as browsers go through Privet.
      </EmptyState>
    );
  }
  return (
    <>
      <div className="overview-totals">
        <Link to="/log">
          <strong>{formatCount(requests)}</strong> requests
        </Link>
        <Link to="/log?verdict=blocked" className="blocked">
          <strong>{formatCount(blocked)}</strong> blocked
        </Link>
        <span>
          <strong>{PERCENT.format(blocked / requests)}</strong> share blocked
        </span>
      </div>
      <Chart statistics={statistics} />
    </>
  );
}

interface RankingProps {
  readonly title: string;
  readonly tallies: readonly Tally[];
  /** The log's filter that each line links to. */
  readonly by: 'host' | 'rule';
}

function Ranking({ title, tallies, by }: RankingProps): ReactNode {
  return (
    <Panel title={title}>
      {tallies.length === 0 && (
        <Text size="sm" c="dimmed">
          Nothing was blocked in this time.
        </Text>
      )}
      <ol className="overview-ranking">
        {tallies.map(({ name, place, count }) => (
          <li key={`${name} ${place}`}>
            <Link to={`/log?${new URLSearchParams({ verdict: 'blocked', [by]: name })}`} title={`${name} ${place}`}>
              <span className="share" style={{ width: `${(100 * count) / (tallies[0]?.count ?? count)}%` }} />
              <span className="name">
                {name} <small>{place}</small>
              </span>
              <span className="count">{formatCount(count)}</span>
            </Link>
          </li>
        ))}
      </ol>
    </Panel>
  );
}

export function Traffic(): ReactNode {
  const [parameters, setParameters] = useSearchParams();
  const range = RANGES.find(({ value }) => value === parameters.get('range'))?.value ?? 'day';
  const retentionDays = useApi(getStorage).data?.retentionDays ?? 7;
  const query = useApi(getStatistics, { range }, { refetchInterval: 5000, placeholderData: keepPreviousData });
  const ranges = (
    <SegmentedControl
      size="xs"
      aria-label="Time shown"
      data={RANGES.filter(({ value, needsDays }) => needsDays <= retentionDays || value === range)}
      value={range}
      onChange={(value) => setParameters({ range: value }, { replace: true })}
    />
  );
  return (
    <Stack>
      <Panel title="Requests" aside={ranges}>
        <QueryState query={query}>{(statistics) => <Totals statistics={statistics} />}</QueryState>
      </Panel>
      {query.data && (
        <SimpleGrid cols={{ base: 1, md: 2 }}>
          <Ranking title="Top blocked hosts" tallies={query.data.hosts} by="host" />
          <Ranking title="Busiest rules" tallies={query.data.rules} by="rule" />
        </SimpleGrid>
      )}
    </Stack>
  );
}
