// Groups requests by the page that made them. A proxy is told little, so this goes by referrers and by time.
import type { LogRow, Visit } from '../../shared/api/request-log.ts';
import { formatUrl } from '../../shared/rules/target.ts';
import { HeaderList } from '../http/headers.ts';
import { resourceTypeOf } from '../lists/match/request-facts.ts';
import { toLiveRow } from './log-rows.ts';
import type { LoggedRequest } from './logged-request.ts';

/** For this long after a page was asked for, it takes the requests that name no page. */
const LOADING_MILLISECONDS = 10_000;
/** Over plain HTTP a frame looks like a link that was followed, but nobody clicks this soon. */
const FRAME_MILLISECONDS = 1000;

export interface Requests {
  /** After redirects, the one that the browser ended at. */
  page: LoggedRequest;
  readonly all: LoggedRequest[];
}

function isRedirect({ status = 0 }: LoggedRequest): boolean {
  return status >= 300 && status < 400 && status !== 304;
}

/** The visits of one client. */
class Browsing {
  readonly visits: Requests[] = [];
  /** By what a request may name as its referrer: the URL or origin of a page, frame or style sheet. */
  readonly #byReferrer = new Map<string, Requests>();

  add(entry: LoggedRequest): void {
    const headers = new HeaderList(entry.headers);
    const type = resourceTypeOf(entry.kind, entry.target, headers);
    const referrer = headers.get('referer') ?? headers.get('origin')?.concat('/');
    const named = this.#byReferrer.get(referrer ?? '');
    const isSoonAfter = (visit: Requests | undefined, milliseconds: number): boolean =>
      visit !== undefined && entry.startedAt - visit.page.startedAt < milliseconds;
    const mayBeFrame = !headers.has('sec-fetch-dest') && isSoonAfter(named, FRAME_MILLISECONDS);
    const latest = this.visits.at(-1);
    const loading = isSoonAfter(latest, LOADING_MILLISECONDS) ? latest : undefined;
    const isPage = type === 'main_frame' && !mayBeFrame;
    const visit = isPage ? this.#open(entry, loading) : (named ?? loading);
    if (!visit) return;
    visit.all.push(entry);
    if (type !== 'main_frame' && type !== 'sub_frame' && type !== 'stylesheet') return;
    const origin = formatUrl({ ...entry.target, path: '/' });
    this.#byReferrer.set(formatUrl(entry.target), visit);
    // An embedded part must not take over the requests of a tab that shows its site.
    const owner = this.#byReferrer.get(origin);
    if (isPage || owner?.page.target.authority !== entry.target.authority) this.#byReferrer.set(origin, visit);
  }

  #open(page: LoggedRequest, loading: Requests | undefined): Requests {
    if (loading && isRedirect(loading.page)) return Object.assign(loading, { page });
    const visit = { page, all: [] };
    this.visits.push(visit);
    return visit;
  }
}

/** Newest first. A request is logged when it ends, so a page can follow its own parts there. */
export function groupByPage(entries: readonly LoggedRequest[]): Requests[] {
  const clients = new Map<string, Browsing>();
  for (const entry of entries.toSorted((a, b) => a.startedAt - b.startedAt)) {
    const browsing = clients.get(entry.identity) ?? new Browsing();
    clients.set(entry.identity, browsing);
    browsing.add(entry);
  }
  return [...clients.values()].flatMap(({ visits }) => visits).sort((a, b) => b.page.startedAt - a.page.startedAt);
}

function hasPageRules({ pageRules }: LogRow): boolean {
  return pageRules !== undefined && pageRules.rules.length + pageRules.generic.length > 0;
}

function isChanged({ headerChanges = [] }: LogRow): boolean {
  return headerChanges.length > 0;
}

/** The requests that Privet did something to, or that failed. */
export function touchedRows({ all }: Requests): LogRow[] {
  return all
    .map(toLiveRow)
    .filter((row) => row.verdict !== 'allowed' || row.filters.length > 0 || hasPageRules(row) || isChanged(row));
}

export function describeVisit(requests: Requests): Visit {
  const { id, time, client, url, host } = toLiveRow(requests.page);
  const rows = touchedRows(requests);
  const count = (test: (row: LogRow) => boolean): number => rows.filter(test).length;
  return {
    id,
    time,
    client,
    url,
    host,
    requests: requests.all.length,
    hosts: new Set(requests.all.map(({ target }) => target.host)).size,
    counts: {
      blocked: count(({ verdict }) => verdict === 'blocked'),
      redirected: count(({ verdict }) => verdict === 'redirected'),
      failed: count(({ verdict }) => verdict === 'failed'),
      filtered: count(({ filters }) => filters.length > 0),
      withPageRules: count(hasPageRules),
      changed: count(isChanged),
    },
  };
}
