// Tells the requests of one page from the client's others. A proxy is told little, so this goes by referrers and time.

import { siteOf } from '../../shared/rules/sites.ts';
import { formatUrl, parseUrl, type Target } from '../../shared/rules/target.ts';
import type { Exchange } from '../engine/exchange/exchange.ts';
import { isRead } from '../http/messages.ts';
import { resourceTypeOf } from '../lists/match/request-facts.ts';

/** For this long after a request of the page, it takes those that name no page. */
const LOADING_MILLISECONDS = 30_000;
const MAX_REMEMBERED = 1000;

function remember(known: Set<string>, name: string): void {
  if (known.size < MAX_REMEMBERED) known.add(name);
}

export class PageScope {
  readonly site: string;
  /** The hosts that the page's requests may name as their referrer: its frames, style sheets and log-in pages. */
  readonly #referrers = new Set<string>();
  readonly #redirects = new Set<string>();
  /** Those that the page has asked for anything. */
  readonly #sites = new Set<string>();
  #lastRequestAt = 0;

  constructor(page: Target) {
    this.site = siteOf(page);
    this.#sites.add(this.site);
  }

  usesSite(target: Target): boolean {
    return this.#sites.has(siteOf(target));
  }

  /** Whether the request is the page's. If so, it is learnt from. */
  claims(exchange: Exchange): boolean {
    const { target } = exchange.received;
    const isClaimed = exchange.kind === 'tunnel' ? this.#claimsTunnel(exchange) : this.#claimsRequest(exchange);
    if (isClaimed) remember(this.#sites, siteOf(target));
    if (isClaimed && siteOf(target) === this.site) this.#lastRequestAt = exchange.startedAt;
    return isClaimed;
  }

  noteRedirect({ received, response }: Exchange): void {
    const location = response?.received.get('location');
    const base = formatUrl(received.target);
    if (location === undefined || !URL.canParse(location, base)) return;
    const next = parseUrl(new URL(location, base).href);
    if (next) remember(this.#redirects, next.authority);
  }

  #isLoading({ startedAt }: Exchange): boolean {
    return startedAt - this.#lastRequestAt < LOADING_MILLISECONDS;
  }

  /** The requests inside an inspected tunnel will say whose they are. */
  #claimsTunnel(exchange: Exchange): boolean {
    if (this.usesSite(exchange.received.target)) return true;
    return !exchange.decision.actions.has('https-inspection') && this.#isLoading(exchange);
  }

  #claimsRequest(exchange: Exchange): boolean {
    const { target, headers, method } = exchange.request;
    const type = resourceTypeOf(exchange.kind, target, headers);
    const asker = parseUrl(headers.get('referer') ?? '') ?? parseUrl(headers.get('origin') ?? '');
    const isOwnSite = siteOf(target) === this.site;
    const isAskedByPage = asker && (siteOf(asker) === this.site || this.#referrers.has(asker.authority));
    if (type !== 'main_frame') {
      const isClaimed = isAskedByPage ?? (isOwnSite || this.#isLoading(exchange));
      if (isClaimed && (type === 'sub_frame' || type === 'stylesheet')) remember(this.#referrers, target.authority);
      return isClaimed;
    }
    const isRedirected = this.#redirects.has(target.authority);
    // A link leads away from the site, but a form or redirect may be a log-in. Over plain HTTP it may be a frame.
    const staysInPage = isRedirected || (isAskedByPage && (!isRead(method) || !headers.has('sec-fetch-dest')));
    if (staysInPage) remember(this.#referrers, target.authority);
    return isOwnSite || isRedirected || isAskedByPage === true;
  }
}
