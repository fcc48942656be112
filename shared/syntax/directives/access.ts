import { parseAccessRule, parseNetworkSpec } from '../access-rule.ts';
import { ParseError } from '../diagnostics.ts';
import { type Endpoint, parsePort } from '../route.ts';
import type { Settings } from '../settings.ts';
import { type DirectiveLine, type Directives, flag, integer, requireValue } from './directive.ts';

/** Port 0 lets the system choose one. */
function parseListenAddress(value: string): Endpoint {
  const [, ipv6, name, port] = /^(?:\[([\w:.%]+|\*)\]|(\*|[\w.-]*)):(\S+)$/.exec(value) ?? [];
  if (port === undefined) throw new ParseError(`"${value}" is not address:port, as in 127.0.0.1:8118 or [::1]:8118`);
  return { host: ipv6 ?? (name || '0.0.0.0'), port: parsePort(port) };
}

/** Whether the start can do without an unreadable line is known only once the names in the others are looked up. */
function readPermit(settings: Settings, { value, source }: DirectiveLine): void {
  try {
    settings.accessRules.push({ value: parseAccessRule(true, value), source });
  } catch (error) {
    if (!(error instanceof ParseError)) throw error;
    settings.unreadablePermits.push({ value: error.message, source });
  }
}

export const ACCESS_DIRECTIVES: Directives = {
  'listen-address': {
    help: 'Where to listen; may be repeated. `*:PORT` means every address, and `:PORT` every IPv4 address. Default: `127.0.0.1:8118`.',
    read: (settings, line) => settings.listenAddresses.push(parseListenAddress(requireValue(line))),
    vital: true,
  },
  'listen-backlog': {
    help: "How many connections may wait to be accepted; -1 is the system's most. Default: 1024.",
    read: integer('listenBacklog', -1, 2 ** 31 - 1),
  },
  'max-client-connections': {
    help: 'Further connections get a 503; 0 means no limit. Default: 4096.',
    read: integer('maxClientConnections', 0, 2 ** 31 - 1),
  },
  'permit-access': {
    help: '`SOURCE [DESTINATION]`, each `address[:port][/bits]`. The last match wins.',
    read: readPermit,
    vital: true,
  },
  'deny-access': {
    help: 'As `permit-access`. With any such line, what no line permits is denied.',
    read: (settings, { value, source }) => settings.accessRules.push({ value: parseAccessRule(false, value), source }),
    vital: true,
  },
  'proxy-protocol-from': {
    help: '`ADDRESS[/BITS]` of a [balancer](several-machines.md), which must send a PROXY header; may be repeated.',
    read: (settings, line) => {
      const value = parseNetworkSpec(requireValue(line));
      if (value.port !== undefined) throw new ParseError('proxy-protocol-from takes an address without a port');
      settings.balancers.push({ value, source: line.source });
    },
    vital: true,
    privetOnly: true,
  },
  'accept-intercepted-requests': {
    help: 'Takes requests that a packet filter diverted here, by their `Host` header. Default: 0.',
    read: flag('acceptInterceptedRequests'),
  },
  'trust-x-forwarded-for': {
    help: "Takes the client's address from the last `X-Forwarded-For` entry, for devices, client tags and the log. Default: 0.",
    read: flag('trustXForwardedFor'),
  },
};
