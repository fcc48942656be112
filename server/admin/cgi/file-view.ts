import type { FastifyRequest } from 'fastify';
import { editorUrl } from '../../../shared/api/navigation.ts';
import { ITEMS_PER_STEP, type Steps } from '../../../shared/steps.ts';
import { LINE_END } from '../../../shared/syntax/lines.ts';
import { bytesToText } from '../../../shared/text/bytes.ts';
import { formatCount } from '../../../shared/text/words.ts';
import { runPolitely } from '../../base/run-politely.ts';
import { filesOfKind } from '../../config/snapshot.ts';
import { type Html, html } from '../../pages/html.ts';
import type { Page } from '../visit/layout.ts';
import { exchangeOf, queryValue } from '../visit/visit.ts';

const KIND_NAMES = { actions: 'Actions', filter: 'Filter', trust: 'Trust', list: 'List' } as const;
/** A browser takes seconds to lay out many more. */
const LINES_PER_PART = 5000;

/** Line numbers, both included. */
interface Range {
  readonly first: number;
  readonly last: number;
}

function positiveNumber(request: FastifyRequest, name: string): number | undefined {
  const value = Number(queryValue(request, name));
  return Number.isInteger(value) && value > 0 ? value : undefined;
}

/** Browsers get a long file in parts. Programs, such as privoxy-regression-test, get all of it. */
function chooseRange(request: FastifyRequest, total: number): Range {
  const isBrowser = request.headers.accept?.includes('text/html') ?? false;
  if (!isBrowser || queryValue(request, 'part') === 'all') return { first: 1, last: total };
  const wanted = positiveNumber(request, 'part') ?? Math.ceil((positiveNumber(request, 'line') ?? 1) / LINES_PER_PART);
  const part = Math.min(wanted, Math.ceil(total / LINES_PER_PART));
  return { first: (part - 1) * LINES_PER_PART + 1, last: Math.min(total, part * LINES_PER_PART) };
}

function* printLines(lines: readonly string[], { first, last }: Range, marked: number | undefined): Steps<Html> {
  const texts: Html[] = [];
  const numbers: string[] = [];
  for (let start = first; start <= last; start += ITEMS_PER_STEP) {
    const batch = lines.slice(start - 1, Math.min(last, start - 1 + ITEMS_PER_STEP)).map(bytesToText);
    const shown = batch.map((text, at) =>
      start + at === marked ? html`<mark id="line">${text}</mark>\n` : `${text}\n`,
    );
    texts.push(html`${shown}`);
    numbers.push(batch.map((_, at) => start + at).join('\n'));
    yield;
  }
  // A browser drops a line end that follows <pre>, so a first line that is empty needs one more.
  return html`<pre>\n${texts}</pre>
<pre class="line-numbers" aria-hidden="true">${numbers.join('\n')}</pre>`;
}

function partLinks(viewUrl: string, { first, last }: Range, total: number): Html | undefined {
  if (first === 1 && last === total) return undefined;
  const part = Math.ceil(first / LINES_PER_PART);
  const link = (label: string, to: number | 'all'): Html =>
    html`<a class="button" href="${viewUrl}&amp;part=${to}">${label}</a>`;
  const [from, to, of] = [first, last, total].map(formatCount);
  return html`<p class="page-actions"><span class="dim">Lines ${from} to ${to} of ${of}</span>
${first > 1 && link('Earlier', part - 1)} ${last < total && link('Later', part + 1)} ${link('Whole file', 'all')}</p>`;
}

/** A loaded file with its line numbers, one line marked. A file that is not there gives status 200, as in Privoxy. */
export async function fileView(request: FastifyRequest): Promise<Page> {
  const { snapshot } = exchangeOf(request);
  const kind = (['actions', 'filter', 'trust', 'list'] as const).find((each) => each === queryValue(request, 'file'));
  const index = Number(queryValue(request, 'index') ?? 0);
  const file = kind && filesOfKind(snapshot, kind)[index];
  if (!file) {
    return {
      title: 'No such file',
      content: html`<p><a href="/show-status">The status page</a> lists the loaded files.</p>`,
    };
  }
  const lines = file.text.split(LINE_END);
  if (lines.length > 1 && lines.at(-1) === '') lines.pop();
  const range = chooseRange(request, lines.length);
  const marked = positiveNumber(request, 'line');
  const parts = partLinks(`/show-status?file=${kind}&index=${index}`, range, lines.length);
  // privoxy-regression-test reads from this heading to the first </pre>.
  const content = html`${parts}
<section class="card"><h2>Contents of ${KIND_NAMES[kind]} File ${file.path}</h2>
<div class="source" tabindex="0" role="region" aria-label="File contents">
${await runPolitely(printLines(lines, range, marked))}
</div></section>
${parts}`;
  const isEditable = kind !== 'trust' && snapshot.settings.enableEditActions;
  const actions = isEditable ? html`<a class="button" href="${editorUrl(file.name, marked)}">Edit</a>` : undefined;
  return { title: file.name, actions, content };
}
