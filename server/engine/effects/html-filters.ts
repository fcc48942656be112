import type { RegexGuard } from '../../../shared/rules/regex-guard.ts';
import type { ElementRemover, HtmlFilter } from '../../filtering/html/remover.ts';
import { findCharset } from '../../filtering/page/opening.ts';
import type { HeaderList } from '../../http/headers.ts';
import { reportOn } from '../../lists/page/report.ts';
import type { Exchange } from '../exchange/exchange.ts';
import type { BodyRewrite, Effect } from './effect.ts';
import { hasPageRules, type Lists, selectPageRules } from './page-rules.ts';

function mayHave(kind: 'html' | 'header', exchange: Exchange, lists: Lists): boolean {
  const pages = lists.matcherFor(exchange.decision)?.pages;
  return pages?.mayHave(kind, exchange.received.target) === true && hasPageRules(exchange, lists);
}

function charsetOf(headers: HeaderList, start: string): string {
  const declared = /;\s*charset="?([\w:.-]+)/i.exec(headers.get('content-type') ?? '')?.[1];
  return declared ?? findCharset(start)?.name ?? 'utf-8';
}

function startRemoving(exchange: Exchange, charset: string, lists: Lists, guard: RegexGuard): BodyRewrite | undefined {
  const pages = lists.matcherFor(exchange.decision)?.pages;
  const selection = selectPageRules(exchange, lists);
  if (!pages || !selection) return undefined;
  const filters = selection.rules.flatMap((rule): HtmlFilter[] =>
    rule.deed.kind === 'html' ? [{ chain: rule.deed.chain, guard: (match) => guard(match, pages.originOf(rule)) }] : [],
  );
  if (filters.length === 0) return undefined;
  let remover: ElementRemover | undefined;
  return async (piece, isLast) => {
    // Few sites have such rules, so the tokenizer is loaded only for them.
    remover ??= new (await import('../../filtering/html/remover.ts')).ElementRemover(
      filters,
      charset,
      exchange.snapshot.settings.bufferLimit,
    );
    return remover.write(piece, isLast);
  };
}

function removeHeaders(exchange: Exchange, headers: HeaderList, lists: Lists): void {
  const pages = lists.matcherFor(exchange.decision)?.pages;
  const selection = selectPageRules(exchange, lists);
  if (!pages || !selection) return;
  const rules = selection.rules.filter(({ deed }) => deed.kind === 'header' && headers.has(deed.name));
  for (const { deed } of rules) if (deed.kind === 'header') headers.remove(deed.name);
  // The response may be no page, and then gets no other rule.
  if (rules.length > 0) {
    exchange.pageRules = { rules: reportOn({ ...selection, rules }, pages).rules, generic: [], lifted: [] };
  }
}

/** The lists' `##^` rules, which take elements and headers out of a response before the browser sees them. */
export function htmlFilters(lists: Lists, guard: RegexGuard): Effect {
  return {
    when: 'always',
    isIdle: (exchange) => !mayHave('html', exchange, lists),
    response(exchange, { headers }) {
      if (mayHave('header', exchange, lists)) removeHeaders(exchange, headers, lists);
    },
    body(exchange, { headers }, mayBePage) {
      if (!mayBePage || !mayHave('html', exchange, lists)) return undefined;
      return { start: ({ kind, start }) => kind && startRemoving(exchange, charsetOf(headers, start), lists, guard) };
    },
  };
}
