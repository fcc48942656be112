import { formatUrl } from '../../shared/rules/target.ts';
import { describeRoute, formatEndpoint } from '../../shared/syntax/route.ts';
import { bytesToText } from '../../shared/text/bytes.ts';
import type { Log } from '../base/log.ts';
import { DEBUG } from '../base/log.ts';
import type { Exchange } from '../engine/exchange/exchange.ts';
import { formatHeader, type Header } from '../http/headers.ts';
import { withoutSecrets } from './secrets.ts';

/** What came from the network must not pass for another line or field of the log. */
function escaped(bytes: string): string {
  return JSON.stringify(bytesToText(bytes)).slice(1, -1);
}

function addressOf({ kind, received }: Exchange): string {
  return kind === 'tunnel' ? formatEndpoint(received.target) : formatUrl(received.target);
}

function commonLogLine(exchange: Exchange): string {
  const { client, arrival, status = 200, startedAt, bytesSent } = exchange;
  const [, day, month, year, time] = new Date(startedAt).toUTCString().split(' ');
  // As web servers write it, and so as the tools for this format expect.
  const version = arrival.protocol === 'HTTP/2' ? 'HTTP/2.0' : arrival.protocol;
  const requestLine = `${arrival.method} ${escaped(addressOf(exchange))} ${version}`;
  return `${client.host} - - [${day}/${month}/${year}:${time} +0000] "${requestLine}" ${status} ${bytesSent}`;
}

function listHeaders(headers: readonly Header[]): string {
  const shown = withoutSecrets(headers).map(formatHeader);
  return escaped(shown.join(' | '));
}

function* details({ decision, request, response, filterHits }: Exchange, debug: number): Generator<string> {
  if (debug & DEBUG.tags && decision.tags.length > 0) yield `tags: ${escaped(decision.tags.join(' | '))}`;
  if (debug & DEBUG.actions) yield `actions: ${escaped(decision.actions.describe().join(' '))}`;
  if (debug & DEBUG.headers) yield `request headers: ${listHeaders(request.headers.entries)}`;
  if (debug & DEBUG.headers && response) yield `response headers: ${listHeaders(response.headers.entries)}`;
  if (debug & DEBUG.filters) yield* filterHits.map(({ name, hits }) => `filter ${escaped(name)}: ${hits} hits`);
}

function isWanted({ outcome }: Exchange, debug: number): boolean {
  if (outcome.verdict === 'redirected' && debug & DEBUG.redirects) return true;
  const wasStopped = ['blocked', 'redirected', 'failed'].includes(outcome.verdict);
  return (debug & (wasStopped ? DEBUG.refusals | DEBUG.requests : DEBUG.requests)) !== 0;
}

/** Only inside an inspected tunnel is there a choice. */
function protocolsOf({ client, arrival, response }: Exchange): string {
  if (!client.tunnel) return '';
  return `; client ${arrival.protocol}${response ? `, site ${response.protocol}` : ''}`;
}

function fieldsOf(exchange: Exchange): object {
  const { client, request, status = 200, outcome, route, bytesSent, startedAt } = exchange;
  return {
    client: client.host,
    method: request.method,
    url: bytesToText(addressOf(exchange)),
    status,
    verdict: outcome.verdict,
    reason: outcome.reason,
    rule: outcome.rule && { file: outcome.rule.file, line: outcome.rule.line },
    route: route && describeRoute(route),
    clientProtocol: exchange.arrival.protocol,
    siteProtocol: exchange.response?.protocol,
    bytes: bytesSent,
    milliseconds: Date.now() - startedAt,
  };
}

/** Writes what the `debug` directive asks for about a finished request. */
export function logExchange(exchange: Exchange, log: Log): void {
  const { debug, logFormat } = exchange.snapshot.settings;
  if (debug === 0) return;
  const { outcome, route, request } = exchange;
  const isJson = logFormat === 'json';
  const wantsAccessLog = (debug & DEBUG.commonLogFormat) !== 0;
  const write = (text: string): void => {
    const message = `${request.method} ${escaped(addressOf(exchange))}: ${text}`;
    log.logger.info(isJson ? fieldsOf(exchange) : {}, message);
  };
  if (wantsAccessLog && !isJson) log.writeLine(commonLogLine(exchange));
  if (isWanted(exchange, debug) || (wantsAccessLog && isJson)) {
    const note = outcome.reason ?? (route && describeRoute(route));
    write(`${outcome.verdict}${note ? ` (${escaped(note)})` : ''}${protocolsOf(exchange)}`);
  }
  for (const detail of details(exchange, debug)) write(detail);
}
