import type { FastifyRequest } from 'fastify';
import type { ActionSet } from '../../../shared/actions/action-set.ts';
import { ACTION_NAMES, ACTIONS } from '../../../shared/actions/catalogue.ts';
import { traceUrl } from '../../../shared/api/navigation.ts';
import type { Rule } from '../../../shared/rules/actions-compiler.ts';
import { parseTypedUrl, type Target } from '../../../shared/rules/target.ts';
import { printActionToken } from '../../../shared/syntax/action-list.ts';
import { bytesToText } from '../../../shared/text/bytes.ts';
import type { Snapshot } from '../../config/snapshot.ts';
import type { Exchange } from '../../engine/exchange/exchange.ts';
import { identityOf } from '../../engine/exchange/identity.ts';
import { explain } from '../../engine/trace/explain.ts';
import type { Tracer } from '../../engine/trace/trace-request.ts';
import { type Html, html } from '../../pages/html.ts';
import type { Page } from '../visit/layout.ts';
import { exchangeOf, queryValue } from '../visit/visit.ts';
import { lineLink } from './source-links.ts';

function matchRow(snapshot: Snapshot, rule: Rule): Html {
  const words = rule.section.tokens.map(
    (token) => html`<code class="word">${bytesToText(printActionToken(token))}</code> `,
  );
  return html`<tr><td>${lineLink(snapshot, rule)}</td><td><code>${bytesToText(rule.text)}</code></td><td>${words}</td></tr>\n`;
}

/** Existing tools read these lines, so their form is fixed. The enabled actions come first. */
function finalResults(actions: ActionSet): Html {
  const line = (sign: string, name: (typeof ACTION_NAMES)[number], value?: string): Html => {
    const parameter = value !== undefined && `{${bytesToText(value)}}`;
    return html`<br>${sign}<a href="/action-help#${name}" title="${ACTIONS[name].help}">${name}</a>${parameter}\n`;
  };
  const enabled = ACTION_NAMES.filter((name) => actions.has(name)).flatMap((name) => {
    const values = actions.values(name);
    return values.length === 0 ? line('+', name) : values.map((value) => line('+', name, value));
  });
  const disabled = ACTION_NAMES.filter((name) => !actions.has(name)).map((name) => line('-', name));
  return html`<h2>Final results:</h2>
<table class="final-results" role="presentation"><tr><td>
<div>${enabled.length === 0 && 'No action applies.'}
${enabled}</div>
<details><summary>${disabled.length} actions are off</summary><div>
${disabled}</div></details>
</td></tr></table>`;
}

function trace(exchange: Exchange, target: Target, tracer: Tracer, isFilteringOn: boolean): Html {
  const { snapshot } = exchange;
  const client = { host: identityOf(exchange), listener: exchange.client.listener };
  const { verdict, sentence, uninspected, device } = explain(tracer, snapshot, { target, client }, isFilteringOn);
  // As in Privoxy, the final results are those of the whole URL, before any tagger has run.
  const decision = tracer.decideUntagged(snapshot, { target, client });
  const pathNote =
    Boolean(uninspected?.missed.length) &&
    html`<p class="callout warning">This HTTPS host is not inspected. Privet sees its name but not the path,
      so the rules below that need the path do not apply.</p>`;
  const offNote =
    !isFilteringOn && html`<p class="callout warning">Filtering is switched off, so none of this applies now.</p>`;
  const pauseNote =
    device?.isPaused &&
    html`<p class="callout warning">Filtering is paused for this device, so none of this applies now.</p>`;
  const matches =
    decision.matches.length === 0
      ? html`<p class="dim">No pattern matches this URL.</p>`
      : html`<table class="rows matches"><thead><tr><th>Where</th><th>Pattern</th><th>Actions</th></tr></thead>
${decision.matches.map((rule) => matchRow(snapshot, rule))}</table>`;
  return html`<p class="callout verdict ${verdict}">${sentence}</p>${offNote || pauseNote}${pathNote}
<section class="card"><h2>Matching sections, in order</h2>${matches}</section>
<section class="card">${finalResults(decision.actions)}</section>`;
}

export function showUrlInfo(request: FastifyRequest, tracer: Tracer, isFilteringOn: boolean): Page {
  const typed = queryValue(request, 'url')?.trim() ?? '';
  const target = parseTypedUrl(typed);
  const problem = typed !== '' && html`<p class="callout error">This is not a valid http:// or https:// URL.</p>`;
  const content = html`<form class="inline-form" action="/show-url-info">
<input name="url" value="${typed}" aria-label="URL" placeholder="example.com/page" inputmode="url" autocapitalize="off" spellcheck="false" required>
<button class="primary">Trace</button>
</form>
${target ? trace(exchangeOf(request), target, tracer, isFilteringOn) : problem}`;
  const actions = html`<a class="button" href="${traceUrl(typed)}">Open in the full tracer</a>`;
  return { title: 'Trace a URL', description: 'See which rules apply to a URL, and why.', actions, content };
}
