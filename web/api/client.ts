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

/** The address of an endpoint, also for a download link. */
export function urlOf<E extends Endpoint>(endpoint: E, query?: QueryOf<E>): string {
  const entries = Object.entries(query ?? {}).filter(([, value]) => value !== undefined);
  const search = new URLSearchParams(entries.map(([name, value]) => [name, String(value)]));
  return entries.length === 0 ? endpoint.path : `${endpoint.path}?${search}`;
}

async function failureOf(response: Response): Promise<ApiFailure> {
  const unexplained: Problem = { message: `Privet answered with status ${response.status}.` };
  return new ApiFailure(response.status, await response.json().catch(() => unexplained));
}

/** Calls the API. A change fetches its token first, so it also works after Privet was restarted. */
export async function call<E extends Endpoint>(
  endpoint: E,
  { query, body }: { query?: QueryOf<E>; body?: BodyOf<E> } = {},
): Promise<ResponseOf<E>> {
  const headers = new Headers(body === undefined ? {} : { 'Content-Type': 'application/json' });
  if (endpoint.method !== 'GET' && !endpoint.isPublic) headers.set(TOKEN_HEADER, (await call(getSession)).token);
  const request = { method: endpoint.method, headers, body: JSON.stringify(body) };
  const response = await fetch(urlOf(endpoint, query), request).catch(() => {
    throw new ApiFailure(0, { message: 'Privet does not answer. Is it still running?' });
  });
  if (!response.ok) throw await failureOf(response);
  return response.json();
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
