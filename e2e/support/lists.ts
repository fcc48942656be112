import { expect } from 'vitest';
import { type Canned, type Origin, startOrigin } from './origins.ts';
import type { Privet } from './privet.ts';

export interface EverySite extends Origin {
  pages: Record<string, Canned>;
  /** The lines of configuration that lead Privet here. */
  forward: string;
}

/** A parent proxy that answers for every site itself, so that tests can use any host name. */
export async function startEverySite(pages: Record<string, Canned> = {}): Promise<EverySite> {
  const parent = await startOrigin(({ url = '' }) => pages[url] ?? { body: 'ok' });
  parent.server.on('connect', (_request, socket) => socket.end('HTTP/1.1 200 OK\r\n\r\n'));
  return Object.assign(parent, { pages, forward: `forward / ${parent.authority}\nenable-edit-actions 1\n` });
}

export async function isBlocked(privet: Privet, url: string, headers: Record<string, string> = {}): Promise<boolean> {
  const { status } = await privet.ask(url, { headers });
  expect([200, 403]).toContain(status);
  return status === 403;
}

export async function listsOf(privet: Privet) {
  return (await privet.api('GET', '/api/lists')).json.lists;
}
