// The lines of `log-format privoxy`. `privoxy-log-parser --statistics` counts "Request" and "Crunch" lines.
import { formatUrl } from '../../shared/rules/target.ts';
import { formatEndpoint } from '../../shared/syntax/route.ts';
import { textToBytes } from '../../shared/text/bytes.ts';
import { DEBUG, type Log } from '../base/log.ts';
import type { Exchange } from '../engine/exchange/exchange.ts';
import { addressOf, details, escaped } from './log-phrases.ts';

/** Tunnels whose "Request" line was written as they opened. */
const announced = new WeakSet<Exchange>();

/** Only a request inside an inspected tunnel is named with its scheme. */
function requestName({ kind, client, received: { target } }: Exchange): string {
  if (kind === 'tunnel') return `${formatEndpoint(target)}/`;
  return client.tunnel ? formatUrl(target) : `${target.authority}${target.path}`;
}

/** Undefined where the site had begun to answer, or the fault is the client's. */
function failureCrunch({ response, status, route }: Exchange): string | undefined {
  if (response) return undefined;
  if (status === 404) return 'DNS failure';
  if (status === 502) return 'No server data received';
  if (status === 503) return route?.parent || route?.socks ? 'Forwarding failed' : 'Connection failure';
  return status === 504 ? 'Connection timeout' : undefined;
}

/** A crunch is an answer that the proxy made up itself. */
function crunchOf(exchange: Exchange): string | undefined {
  const { verdict, rule, reason } = exchange.outcome;
  if (verdict === 'blocked') return !rule && reason?.includes('trust file') ? 'Untrusted' : 'Blocked';
  if (verdict === 'redirected') return 'Redirected';
  if (verdict === 'admin') return 'CGI Call';
  return verdict === 'failed' ? failureCrunch(exchange) : undefined;
}

function logRequest(exchange: Exchange, log: Log): void {
  if (exchange.snapshot.settings.debug & DEBUG.requests) log.writeTopic('Request', escaped(requestName(exchange)));
}

/** A tunnel can stay open for hours, and is counted from its start. */
export function logOpening(exchange: Exchange, log: Log): void {
  if (log.format !== 'privoxy' || announced.has(exchange)) return;
  announced.add(exchange);
  logRequest(exchange, log);
}

export function logAsPrivoxy(exchange: Exchange, log: Log): void {
  const { verdict, reason = '' } = exchange.outcome;
  const { debug } = exchange.snapshot.settings;
  const address = escaped(addressOf(exchange));
  const crunch = crunchOf(exchange);
  const explanation = `${address}: ${escaped(textToBytes(reason))}`;
  if (!announced.has(exchange)) logRequest(exchange, log);
  if (debug & DEBUG.refusals) {
    if (crunch) log.writeTopic('Crunch', `${crunch}: ${address}`);
    else if (verdict === 'failed') log.writeTopic('Error', explanation);
  }
  if (debug & DEBUG.connections && verdict === 'failed') log.writeTopic('Connect', explanation);
  if (debug & DEBUG.redirects && verdict === 'redirected') log.writeTopic('Redirect', explanation);
  for (const [topic, detail] of details(exchange, debug)) log.writeTopic(topic, `${address}: ${detail}`);
}
