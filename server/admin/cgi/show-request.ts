import type { FastifyRequest } from 'fastify';
import { formatUrl } from '../../../shared/rules/target.ts';
import { bytesToText } from '../../../shared/text/bytes.ts';
import { requestLineOf } from '../../effects/line-filters.ts';
import { formatHeader, type Header } from '../../http/headers.ts';
import { html } from '../../pages/html.ts';
import type { Page } from '../layout.ts';
import { exchangeOf } from '../visit.ts';

function printRequest(requestLine: string, headers: readonly Header[]): string {
  return [requestLine, ...headers.map(formatHeader)].map(bytesToText).join('\n');
}

export function showRequest(request: FastifyRequest): Page {
  const exchange = exchangeOf(request);
  const { received, incoming } = exchange;
  const originalLine = `${exchange.request.method} ${formatUrl(received.target)} HTTP/${incoming.httpVersion}`;
  const content = html`<p class="dim">What your browser sent for this page, and what a site would get after the actions.</p>
<section class="card"><h2>Original Request</h2>
<pre>${printRequest(originalLine, received.headers)}
</pre></section>
<section class="card"><h2>Processed Request</h2>
<pre>${printRequest(requestLineOf(exchange), exchange.request.headers.entries)}
</pre></section>`;
  return { title: 'Your request', content };
}
