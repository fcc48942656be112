import type { Problem } from '../../shared/api/common.ts';
import { type BodyOf, type Endpoint, type QueryOf, type ResponseOf, TOKEN_HEADER } from '../../shared/api/endpoint.ts';
import { getSession } from '../../shared/api/session.ts';

export class ApiFailure extends Error {
  readonly status: number;
  readonly problem: Problem;

  constructor(status: number, problem: Problem) {
    super(problem.message);
    this.status = status;
    this.problem = problem;
  }
}

/** Calls the API. A change fetches its token first, so it also works after Privet was restarted. */
export async function call<E extends Endpoint>(
  endpoint: E,
  { query, body }: { query?: QueryOf<E>; body?: BodyOf<E> } = {},
): Promise<ResponseOf<E>> {
  const headers = new Headers(body === undefined ? {} : { 'Content-Type': 'application/json' });
  if (endpoint.method !== 'GET') headers.set(TOKEN_HEADER, (await call(getSession)).token);
  const entries = Object.entries(query ?? {}).filter(([, value]) => value !== undefined);
  const search = new URLSearchParams(entries.map(([name, value]) => [name, String(value)]));
  const response = await fetch(`${endpoint.path}?${search}`, {
    method: endpoint.method,
    headers,
    body: JSON.stringify(body),
  });
  if (!response.ok) throw new ApiFailure(response.status, await response.json());
  return response.json();
}
