import {
  MutationCache,
  QueryCache,
  QueryClient,
  type UseQueryOptions,
  type UseQueryResult,
  useQuery,
} from '@tanstack/react-query';
import type { Endpoint, QueryOf, ResponseOf } from '../../shared/api/endpoint.ts';
import { getSession } from '../../shared/api/session.ts';
import { ApiFailure, call } from './client.ts';

/** Where access has ended, asking for the session again brings up the login screen. */
function checkAccess(error: Error): void {
  const wasRefused = error instanceof ApiFailure && (error.status === 401 || error.status === 403);
  if (!wasRefused) return;
  void queryClient.invalidateQueries({
    queryKey: [getSession.path],
    predicate: ({ state }) => state.status === 'success',
  });
}

// Privet is on this machine or its network, so it can be reached while the browser thinks itself offline.
export const queryClient: QueryClient = new QueryClient({
  queryCache: new QueryCache({ onError: checkAccess }),
  mutationCache: new MutationCache({ onError: checkAccess }),
  defaultOptions: { queries: { retry: false, networkMode: 'always' }, mutations: { networkMode: 'always' } },
});

/** Reads an endpoint. Its query key is `[endpoint.path, query]`. */
export function useApi<E extends Endpoint>(
  endpoint: E,
  query?: QueryOf<E>,
  options?: Omit<UseQueryOptions<ResponseOf<E>>, 'queryKey' | 'queryFn'>,
): UseQueryResult<ResponseOf<E>> {
  return useQuery({ queryKey: [endpoint.path, query], queryFn: () => call(endpoint, { query }), ...options });
}

/** Reads again all that is on screen. A change to the rules can show anywhere. */
export function refreshAll(): Promise<void> {
  return queryClient.invalidateQueries();
}
