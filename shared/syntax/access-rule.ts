import { splitWords } from '../text/bytes.ts';
import { ParseError } from './diagnostics.ts';
import { parsePort } from './route.ts';

/** `host[:port][/bits]`. The host may be a name, which the server looks up when it loads the file. */
export interface NetworkSpec {
  readonly host: string;
  readonly port: number | undefined;
  readonly bits: number | undefined;
}

export interface AccessRule {
  readonly permits: boolean;
  readonly source: NetworkSpec;
  readonly destination: NetworkSpec | undefined;
}

const SERVICE_PORTS = new Map([
  ['ftp', 21],
  ['ssh', 22],
  ['smtp', 25],
  ['http', 80],
  ['www', 80],
  ['https', 443],
]);

export function parseNetworkSpec(text: string): NetworkSpec {
  const [, ipv6, name, port, bits] = /^(?:\[([\da-f:.]+)\]|([\w.-]+))(?::(\w+))?(?:\/(\d{1,3}))?$/i.exec(text) ?? [];
  const host = ipv6 ?? name;
  if (host === undefined) {
    throw new ParseError(`"${text}" is not address[:port][/bits]; write IPv6 addresses in [brackets]`);
  }
  const portNumber = port === undefined ? 0 : (SERVICE_PORTS.get(port) ?? parsePort(port));
  return { host, port: portNumber || undefined, bits: bits === undefined ? undefined : Number(bits) };
}

/** Reads the value of `permit-access` or `deny-access`. */
export function parseAccessRule(permits: boolean, value: string): AccessRule {
  const [source, destination, ...extra] = splitWords(value);
  if (source === undefined || extra.length > 0) {
    throw new ParseError('an access rule names a source and, if wanted, one destination');
  }
  return {
    permits,
    source: parseNetworkSpec(source),
    destination: destination === undefined ? undefined : parseNetworkSpec(destination),
  };
}
