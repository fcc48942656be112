import type { PageCall } from '../../../shared/page/call.ts';
import { hidingCss } from '../../../shared/page/hiding-css.ts';
import type { Filter } from '../../../shared/syntax/filter-file.ts';
import { admitAdditions, POLICY_HEADERS } from '../../filtering/page/additions.ts';
import { COMMON_SHEET_PATH, CommonSheet } from '../../filtering/page/common-sheet.ts';
import { inserter } from '../../filtering/page/insertion.ts';
import { findCharset, findPlace } from '../../filtering/page/opening.ts';
import type { HeaderList } from '../../http/headers.ts';
import type { Reply } from '../../http/reply.ts';
import type { Exchange } from '../exchange/exchange.ts';
import { noteHits } from './body-filters.ts';
import type { BodyRewrite, Effect } from './effect.ts';
import { enabledFilters } from './line-filters.ts';
import { hasPageRules, type Lists, pageRulesFor } from './page-rules.ts';

/** A later "304 Not Modified" would keep outdated rules, and bring a policy that does not allow them. */
const VALIDATORS = ['etag', 'last-modified'];
/** A few common rules cost less in each page than a request for them does. */
const MAX_INLINE_COMMON_BYTES = 16 * 1024;

function filtersThatAdd(exchange: Exchange): Filter[] {
  return enabledFilters(exchange, 'filter').filter(({ pageScripts, hidden }) => pageScripts.length + hidden.length > 0);
}

function callsOf({ pageScripts }: Filter): PageCall[] {
  return pageScripts.map((name) => ({ module: `taming/${name}`, args: [] }));
}

/** The additions would push a charset that stands behind them out of the browser's sight. */
function keepCharset(headers: HeaderList, start: string): void {
  const type = headers.get('content-type') ?? 'text/html';
  const charset = /;\s*charset=/i.test(type) ? undefined : findCharset(start);
  if (charset && charset.index >= findPlace(start, false).at) {
    headers.set('Content-Type', `${type}; charset=${charset.name}`);
  }
}

function startAdding(exchange: Exchange, headers: HeaderList, start: string, lists: Lists): BodyRewrite | undefined {
  const filters = filtersThatAdd(exchange);
  const { css: listCss = '', commonCss = '', calls: listCalls = [] } = pageRulesFor(exchange, lists) ?? {};
  const isFromLists = listCss !== '' || commonCss !== '' || listCalls.length > 0;
  if (filters.length === 0 && !isFromLists) return undefined;
  // That policy refuses a script file without a checksum.
  const isInline = commonCss.length <= MAX_INLINE_COMMON_BYTES || headers.has('integrity-policy');
  const additions = {
    css: (isInline ? commonCss : '') + listCss + hidingCss(filters.flatMap(({ hidden }) => hidden)),
    common: isInline ? undefined : CommonSheet.of(commonCss),
    calls: [...filters.flatMap(callsOf), ...listCalls],
  };
  const { scheme, authority } = exchange.received.target;
  const markup = admitAdditions(additions, headers, `${scheme}://${authority}`);
  if (isFromLists || POLICY_HEADERS.some((name) => headers.has(name))) {
    for (const name of VALIDATORS) headers.remove(name);
  }
  keepCharset(headers, start);
  for (const { name } of filters) noteHits(exchange, name, 1);
  return inserter(markup);
}

/** A page that was kept from before the lists changed gets today's rules, but not for keeping. */
function answerForCommonSheet(exchange: Exchange, lists: Lists): Reply | undefined {
  const { path } = exchange.received.target;
  const extension = COMMON_SHEET_PATH.exec(path)?.[1];
  if (extension === undefined) return undefined;
  const sheet = CommonSheet.of(lists.matcherFor(exchange.decision)?.pages?.commonCss ?? '');
  exchange.outcome = { verdict: 'admin' };
  const isLasting = path.startsWith(sheet.path);
  if (extension === 'js') return { status: 200, type: 'text/javascript', body: sheet.script, isLasting };
  return { status: 200, type: 'text/css', body: Buffer.from(sheet.css), isLasting };
}

/** Gives a page the styles and the script that its filters and the lists call for. */
export function pageAdditions(lists: Lists): Effect {
  const isIdle = (exchange: Exchange): boolean =>
    !hasPageRules(exchange, lists) && filtersThatAdd(exchange).length === 0;
  return {
    when: 'always',
    isIdle,
    body(exchange, { headers }, mayBePage) {
      if (!mayBePage || isIdle(exchange)) return undefined;
      return {
        start: ({ kind, start }) => (kind === 'page' ? startAdding(exchange, headers, start, lists) : undefined),
      };
    },
  };
}

/** Serves the file that `pageAdditions` has pages load. No rule may block it. */
export function commonSheet(lists: Lists): Effect {
  return { when: 'always', answer: (exchange) => answerForCommonSheet(exchange, lists) };
}
