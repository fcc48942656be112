import type { ActionChanges } from '../../../shared/actions/changes.ts';
import { OFF } from '../../../shared/actions/changes.ts';
import { Failure } from '../../http/failure.ts';
import { FORCE_PREFIX } from '../../http/force-prefix.ts';
import { type Header, type HeaderList, isValidHeader } from '../../http/headers.ts';
import { removeHopByHop } from '../../http/hop-by-hop.ts';
import type { Effects } from '../effects/registry.ts';
import type { Exchange } from '../exchange/exchange.ts';
import { askForRewritableBody } from './rewritable-request.ts';

const NO_FILTERS: ActionChanges = new Map([
  ['filter', OFF],
  ['external-filter', OFF],
  ['client-body-filter', OFF],
  ['client-header-filter', OFF],
  ['server-header-filter', OFF],
]);

function obeyFilterHeader({ request, decision }: Exchange): void {
  if (request.headers.get('x-filter')?.toLowerCase() !== 'no') return;
  request.headers.remove('x-filter');
  decision.actions = decision.actions.with(NO_FILTERS);
}

function countHop(headers: HeaderList): void {
  headers.update('max-forwards', (hops) => (/^[1-9]\d{0,8}$/.test(hops) ? String(Number(hops) - 1) : hops));
}

/** Sorting is stable, so the headers that are not named keep their order, at the end. */
function sortHeaders(headers: HeaderList, order: readonly string[]): void {
  const rank = ([name]: Header): number => {
    const position = order.indexOf(name.toLowerCase());
    return position < 0 ? order.length : position;
  };
  headers.entries = headers.entries.toSorted((a, b) => rank(a) - rank(b));
}

/** Turns the client's request into the one that the site gets. */
export function rewriteRequest(exchange: Exchange, effects: Effects): void {
  const { request, snapshot, kind } = exchange;
  const { settings } = snapshot;
  const { headers } = request;
  const keepsProxyAuthentication = settings.forwardProxyAuthentication;
  removeHopByHop(headers, { keepsProxyAuthentication, keepsUpgrade: kind === 'upgrade' });
  if (!headers.has('host')) headers.append('Host', request.target.authority);
  if (headers.get('referer')?.includes(`${FORCE_PREFIX}/`)) {
    headers.update('referer', (referrer) => referrer.replace(`${FORCE_PREFIX}/`, '/'));
  }
  if (request.method === 'TRACE' || request.method === 'OPTIONS') countHop(headers);
  if (settings.enableRemoteHttpToggle) obeyFilterHeader(exchange);
  // A response's tag can still turn a filter on.
  const mayRewrite = effects.mayRewriteBody(exchange) || exchange.decision.actions.has('server-header-tagger');
  if (mayRewrite) askForRewritableBody(exchange);

  const untouched = headers.entries;
  for (const effect of effects.planFor(exchange.decision.actions).request) effect(exchange);
  const invalid = headers.entries === untouched ? undefined : headers.entries.find((header) => !isValidHeader(header));
  if (invalid) throw new Failure('bad-rewrite', `The header ${JSON.stringify(invalid.join(': '))} cannot be sent.`);
  if (settings.clientHeaderOrder.length > 0) sortHeaders(headers, settings.clientHeaderOrder);
}
