import {
  type InfiniteData,
  keepPreviousData,
  type UseInfiniteQueryResult,
  useInfiniteQuery,
} from '@tanstack/react-query';
import { useState } from 'react';
import { useSearchParams } from 'react-router';
import type { ResponseOf } from '../../../shared/api/endpoint.ts';
import { getLog, type LogFilter } from '../../../shared/api/request-log.ts';
import { call } from '../../api/client.ts';
import { VERDICT_LABELS } from './verdicts.tsx';

const REFRESH_MILLISECONDS = 1000;

export type SetFilter = (changes: { [Name in keyof LogFilter | 'view']?: string }) => void;

function isVerdict(text: string): text is keyof typeof VERDICT_LABELS {
  return Object.hasOwn(VERDICT_LABELS, text);
}

/** The filter lives in the address, so that it can be linked to. */
export function useLogFilter(): [LogFilter, SetFilter] {
  const [parameters, setParameters] = useSearchParams();
  const read = (name: keyof LogFilter): string | undefined => parameters.get(name) || undefined;
  const verdict = read('verdict') ?? '';
  const filter = {
    verdict: isVerdict(verdict) ? verdict : undefined,
    host: read('host'),
    client: read('client'),
    rule: read('rule'),
  };
  const setFilter: SetFilter = (changes) => {
    // Read afresh: the router lags behind quick changes.
    const next = new URLSearchParams(location.search);
    for (const [name, value] of Object.entries(changes)) {
      if (value) next.set(name, value);
      else next.delete(name);
    }
    setParameters(next, { replace: true });
  };
  return [filter, setFilter];
}

interface Log {
  readonly query: UseInfiniteQueryResult<InfiniteData<ResponseOf<typeof getLog>>>;
  readonly isLive: boolean;
  readonly setLive: (isLive: boolean) => void;
}

/** Follows the newest page while it is live. Going live again drops the older pages. */
export function useLog(filter: LogFilter): Log {
  const [{ isLive, run }, setState] = useState({ isLive: true, run: 0 });
  const query = useInfiniteQuery({
    queryKey: [getLog.path, filter, run],
    queryFn: ({ pageParam }) => call(getLog, { query: { ...filter, before: pageParam } }),
    initialPageParam: Number.MAX_SAFE_INTEGER,
    getNextPageParam: ({ rows, hasMore }) => (hasMore ? rows.at(-1)?.id : undefined),
    refetchInterval: isLive && REFRESH_MILLISECONDS,
    refetchOnWindowFocus: isLive,
    placeholderData: keepPreviousData,
    gcTime: 0,
  });
  return { query, isLive, setLive: (live) => setState({ isLive: live, run: live ? run + 1 : run }) };
}
