import { lookup } from 'node:dns/promises';
import ipaddr from 'ipaddr.js';
import type { AccessRule, NetworkSpec } from '../../shared/syntax/access-rule.ts';
import type { Reporter } from '../../shared/syntax/diagnostics.ts';
import type { Endpoint } from '../../shared/syntax/route.ts';
import type { Located } from '../../shared/syntax/settings.ts';
import { causeOf } from '../system-error.ts';

/** Tells whether an address and port lie in a network. */
export type Network = (endpoint: Endpoint) => boolean;

interface ResolvedRule {
  readonly permits: boolean;
  readonly source: Network;
  readonly destination: Network | undefined;
}

/** All comparing is done in IPv6, where IPv4 lies at ::ffff:0:0/96. */
function toIPv6(address: string): ipaddr.IPv6 {
  const parsed = ipaddr.parse(address);
  return parsed instanceof ipaddr.IPv4 ? parsed.toIPv4MappedAddress() : parsed;
}

/** A name stands for all its addresses. */
export async function resolveNetwork({ host, port, bits }: NetworkSpec): Promise<Network> {
  const addresses = await lookup(host, { all: true }).catch((error: unknown) => {
    throw new Error(`cannot look up "${host}": ${causeOf(error)}`);
  });
  const ranges = addresses.map(({ address, family }) => {
    const width = family === 4 ? 32 : 128;
    if (bits !== undefined && bits > width) throw new Error(`"/${bits}" is too long for the address ${address}`);
    return { base: toIPv6(address), prefix: (bits ?? width) + 128 - width };
  });
  return (endpoint) => {
    if (port !== undefined && port !== endpoint.port) return false;
    const address = toIPv6(endpoint.host);
    return ranges.some(({ base, prefix }) => address.match(base, prefix));
  };
}

/** `permit-access` and `deny-access`. The last match wins; with any rule at all, no match means no. */
export class AccessList {
  readonly #rules: ResolvedRule[] = [];

  static async resolve(rules: readonly Located<AccessRule>[], reporter: Reporter): Promise<AccessList> {
    const list = new AccessList();
    for (const { value, source: line } of rules) {
      try {
        const source = await resolveNetwork(value.source);
        const destination = value.destination && (await resolveNetwork(value.destination));
        list.#rules.push({ permits: value.permits, source, destination });
      } catch (error) {
        reporter.report('error', line, causeOf(error));
      }
    }
    return list;
  }

  /** Whether the client may reach anything at all. */
  admits(client: Endpoint): boolean {
    return this.#decide((rule) => rule.source(client) && (rule.permits || !rule.destination));
  }

  /** `destination` is the address that Privet connects to: the forwarder's, where there is one. */
  allows(client: Endpoint, destination: Endpoint): boolean {
    return this.#decide((rule) => rule.source(client) && (rule.destination?.(destination) ?? true));
  }

  #decide(matches: (rule: ResolvedRule) => boolean): boolean {
    return this.#rules.length === 0 || (this.#rules.findLast(matches)?.permits ?? false);
  }
}
