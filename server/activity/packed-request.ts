// A request in the live log outlasts several garbage collections, and each pays for every object that it keeps.
// With its headers as some fifty small objects, 1 KB replies are 5 to 15% slower and take up to 20 MB more.
import type { Target } from '../../shared/rules/target.ts';
import type { Endpoint } from '../../shared/syntax/route.ts';
import type { Header } from '../http/headers.ts';
import { detach, type LoggedRequest } from './logged-request.ts';

type Unpacked = 'client' | 'target' | 'headers' | 'requestEdits' | 'responseEdits';

/** What the log is filtered by stays at hand. */
export interface PackedRequest extends Omit<LoggedRequest, Unpacked>, Pick<Target, 'scheme' | 'host' | 'port'> {
  readonly address: string;
  readonly listener: Endpoint;
  /** A line each: authority, path, then five lists of names and values, each ended by an empty line. */
  readonly lines: string;
}

const NO_HITS: LoggedRequest['filterHits'] = [];

function packHeaders(lines: string[], headers: readonly Header[]): void {
  for (const header of headers) lines.push(header[0], header[1]);
  lines.push('');
}

/** A rule can make a header that is not valid; what the parser let in is. */
function onOneLine(headers: readonly Header[]): readonly Header[] {
  if (headers.length === 0) return headers;
  return headers.map(([name, value]) => [name.replaceAll('\n', ' ') || '?', value.replaceAll('\n', ' ')]);
}

export function pack(entry: LoggedRequest): PackedRequest {
  const { target, client, requestEdits, responseEdits } = entry;
  const lines = [target.authority, target.path];
  packHeaders(lines, entry.headers);
  packHeaders(lines, requestEdits.removed);
  packHeaders(lines, onOneLine(requestEdits.added));
  packHeaders(lines, responseEdits.removed);
  packHeaders(lines, onOneLine(responseEdits.added));
  // Spelled out, since copying with a rest pattern is many times slower.
  return {
    id: entry.id,
    startedAt: entry.startedAt,
    milliseconds: entry.milliseconds,
    address: client.host,
    listener: client.listener,
    identity: entry.identity,
    kind: entry.kind,
    method: entry.method,
    clientProtocol: entry.clientProtocol,
    siteProtocol: entry.siteProtocol,
    scheme: target.scheme,
    host: detach(target.host),
    port: target.port,
    verdict: entry.verdict,
    reason: entry.reason,
    rule: entry.rule,
    refusedCertificate: entry.refusedCertificate,
    refusedPort: entry.refusedPort,
    inspectionTrouble: entry.inspectionTrouble,
    isEnabled: entry.isEnabled,
    isForced: entry.isForced,
    status: entry.status,
    bytesSent: entry.bytesSent,
    filterHits: entry.filterHits.length === 0 ? NO_HITS : entry.filterHits,
    pageRules: entry.pageRules,
    lines: lines.join('\n'),
  };
}

export function unpack(packed: PackedRequest): LoggedRequest {
  const lines = packed.lines.split('\n');
  let at = 0;
  const next = (): string => lines[at++] ?? '';
  const nextHeaders = (): Header[] => {
    const headers: Header[] = [];
    for (let name = next(); name !== ''; name = next()) headers.push([name, next()]);
    return headers;
  };
  return {
    id: packed.id,
    startedAt: packed.startedAt,
    milliseconds: packed.milliseconds,
    client: { host: packed.address, listener: packed.listener },
    identity: packed.identity,
    kind: packed.kind,
    method: packed.method,
    clientProtocol: packed.clientProtocol,
    siteProtocol: packed.siteProtocol,
    target: { scheme: packed.scheme, host: packed.host, port: packed.port, authority: next(), path: next() },
    headers: nextHeaders(),
    requestEdits: { removed: nextHeaders(), added: nextHeaders() },
    responseEdits: { removed: nextHeaders(), added: nextHeaders() },
    verdict: packed.verdict,
    reason: packed.reason,
    rule: packed.rule,
    refusedCertificate: packed.refusedCertificate,
    refusedPort: packed.refusedPort,
    inspectionTrouble: packed.inspectionTrouble,
    isEnabled: packed.isEnabled,
    isForced: packed.isForced,
    status: packed.status,
    bytesSent: packed.bytesSent,
    filterHits: packed.filterHits,
    pageRules: packed.pageRules,
  };
}
