import type { FastifyRequest } from 'fastify';
import { formatUrl } from '../../../shared/rules/target.ts';
import { bytesToText } from '../../../shared/text/bytes.ts';
import { HIDDEN } from '../../activity/secrets.ts';
import { requestLineOf } from '../../engine/effects/line-filters.ts';
import type { Exchange } from '../../engine/exchange/exchange.ts';
import { formatHeader, type Header } from '../../http/headers.ts';
import { html } from '../../pages/html.ts';
import { sessionIdsOf } from '../access/credentials.ts';
import { readPasswordRecord } from '../access/password.ts';
import type { Page } from '../visit/layout.ts';
import { exchangeOf, sentHeader } from '../visit/visit.ts';

/** What would let a reader of this page into the admin app. */
async function secretsOf(exchange: Exchange, stateFolder: string): Promise<string[]> {
  const authorization = sentHeader(exchange, 'authorization');
  const sessionIds = sessionIdsOf(exchange);
  if (!authorization || (await readPasswordRecord(stateFolder)) === undefined) return sessionIds;
  return [...sessionIds, authorization];
}

function printRequest(requestLine: string, headers: readonly Header[], secrets: readonly string[]): string {
  const conceal = (line: string): string => secrets.reduce((text, secret) => text.replaceAll(secret, HIDDEN), line);
  return [requestLine, ...headers.map(formatHeader)].map(conceal).map(bytesToText).join('\n');
}

export async function showRequest(request: FastifyRequest, stateFolder: string): Promise<Page> {
  const exchange = exchangeOf(request);
  const secrets = await secretsOf(exchange, stateFolder);
  const { received, arrival } = exchange;
  const originalLine = `${exchange.request.method} ${formatUrl(received.target)} ${arrival.protocol}`;
  const content = html`<section class="card"><h2>Original Request</h2>
<pre>${printRequest(originalLine, received.headers, secrets)}
</pre></section>
<section class="card"><h2>Processed Request</h2>
<pre>${printRequest(requestLineOf(exchange), exchange.request.headers.entries, secrets)}
</pre></section>`;
  const description = 'What your browser sent for this page, and what a site would get after the actions.';
  return { title: 'Your request', description, content };
}
