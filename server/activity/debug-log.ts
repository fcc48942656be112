import { describeRoute } from '../../shared/syntax/route.ts';
import { bytesToText } from '../../shared/text/bytes.ts';
import type { Log } from '../base/log.ts';
import { DEBUG } from '../base/log.ts';
import type { Exchange } from '../engine/exchange/exchange.ts';
import { addressOf, details, escaped } from './log-phrases.ts';
import { logAsPrivoxy } from './privoxy-log.ts';

function commonLogLine(exchange: Exchange): string {
  const { client, arrival, status = 200, startedAt, bytesSent } = exchange;
  const [, day, month, year, time] = new Date(startedAt).toUTCString().split(' ');
  // As web servers write it, and so as the tools for this format expect.
  const version = arrival.protocol === 'HTTP/2' ? 'HTTP/2.0' : arrival.protocol;
  const requestLine = `${arrival.method} ${escaped(addressOf(exchange))} ${version}`;
  return `${client.host} - - [${day}/${month}/${year}:${time} +0000] "${requestLine}" ${status} ${bytesSent}`;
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
  const { debug } = exchange.snapshot.settings;
  if (debug === 0) return;
  const { outcome, route, request } = exchange;
  // An open admin app asks every few seconds, and Privoxy's tools would count that as traffic.
  if (log.format === 'privoxy' && exchange.isDirect && outcome.verdict === 'admin') return;
  const isJson = log.format === 'json';
  const wantsAccessLog = (debug & DEBUG.commonLogFormat) !== 0;
  const write = (text: string): void => {
    const message = `${request.method} ${escaped(addressOf(exchange))}: ${text}`;
    log.logger.info(isJson ? fieldsOf(exchange) : {}, message);
  };
  if (wantsAccessLog && !isJson) log.writeLine(commonLogLine(exchange));
  if (log.format === 'privoxy') {
    logAsPrivoxy(exchange, log);
    return;
  }
  if (isWanted(exchange, debug) || (wantsAccessLog && isJson)) {
    const note = outcome.reason ?? (route && describeRoute(route));
    write(`${outcome.verdict}${note ? ` (${escaped(note)})` : ''}${protocolsOf(exchange)}`);
  }
  for (const [, detail] of details(exchange, debug)) write(detail);
}
