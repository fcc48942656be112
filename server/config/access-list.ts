import { isIP } from 'node:net';
import ipaddr from 'ipaddr.js';
import type { NetworkSpec } from '../../shared/syntax/access-rule.ts';
import type { Reporter } from '../../shared/syntax/diagnostics.ts';
import type { Endpoint } from '../../shared/syntax/route.ts';
import type { Located, Settings } from '../../shared/syntax/settings.ts';
import { findAddresses } from '../base/names/resolver.ts';
import { causeOf } from '../base/system-error.ts';
import { isLoopback, isThisMachine } from '../http/addresses.ts';

/** Tells whether an address and port lie in a network. */
type Network = (endpoint: Endpoint) => boolean;

interface ResolvedRule {
  readonly permits: boolean;
  readonly source: Network;
  readonly destination: Network | undefined;
  readonly namesDestinationPort: boolean;
}

/** A client, with the address that it connected to. */
interface Visitor extends Endpoint {
  readonly listener?: Endpoint;
}

/** All comparing is done in IPv6, where IPv4 lies at ::ffff:0:0/96. */
function toIPv6(address: string): ipaddr.IPv6 {
  const parsed = ipaddr.parse(address);
  return parsed instanceof ipaddr.IPv4 ? parsed.toIPv4MappedAddress() : parsed;
}

/** A name stands for all its addresses. */
async function resolveNetwork({ host, port, bits }: NetworkSpec): Promise<Network> {
  const addresses = await findAddresses({ host, family: 0 });
  if (typeof addresses === 'string') {
    const cause = addresses === 'unknown' ? 'there is no such name' : 'the name server did not answer';
    throw new Error(`cannot look up "${host}": ${cause}`);
  }
  const ranges = addresses.map((address) => {
    const width = isIP(address) === 4 ? 32 : 128;
    if (bits !== undefined && bits > width) throw new Error(`"/${bits}" is too long for the address ${address}`);
    return { base: toIPv6(address), prefix: (bits ?? width) + 128 - width };
  });
  return (endpoint) => {
    if (port !== undefined && port !== endpoint.port) return false;
    const address = toIPv6(endpoint.host);
    return ranges.some(({ base, prefix }) => address.match(base, prefix));
  };
}

/**
 * `permit-access`, `deny-access` and `proxy-protocol-from`.
 * The last rule that matches wins; with any rule at all, no match means no.
 */
export class AccessList {
  readonly #rules: ResolvedRule[] = [];
  readonly #balancers: Network[] = [];

  static async resolve(settings: Settings, reporter: Reporter): Promise<AccessList> {
    const { accessRules, balancers } = settings;
    const list = new AccessList();
    const unreadablePermits = [...settings.unreadablePermits];
    for (const { value, source: line } of accessRules) {
      try {
        const source = await resolveNetwork(value.source);
        const destination = value.destination && (await resolveNetwork(value.destination));
        const namesDestinationPort = value.destination?.port !== undefined;
        list.#rules.push({ permits: value.permits, source, destination, namesDestinationPort });
      } catch (error) {
        if (value.permits) unreadablePermits.push({ value: causeOf(error), source: line });
        else reporter.report('error', line, causeOf(error));
      }
    }
    list.#reportUnreadable(unreadablePermits, reporter);
    for (const { value, source: line } of balancers) {
      try {
        list.#balancers.push(await resolveNetwork(value));
      } catch (error) {
        reporter.report('error', line, causeOf(error));
      }
    }
    return list;
  }

  /** Beside another permit, leaving one out admits nobody new. Without, the proxy would be open to all, or to none. */
  #reportUnreadable(permits: readonly Located<string>[], reporter: Reporter): void {
    const canGoOn = this.#rules.some((rule) => rule.permits);
    for (const { value: cause, source } of permits) {
      if (canGoOn) reporter.report('warning', source, `${cause}; this line is left out, and admits nobody`);
      else reporter.report('error', source, cause);
    }
  }

  isBalancer(peer: Endpoint): boolean {
    return this.#balancers.some((includes) => includes(peer));
  }

  /** Whether the client may reach anything at all. */
  admits(client: Endpoint): boolean {
    return this.#decide((rule) => rule.source(client) && (rule.permits || !rule.destination));
  }

  /** `destination` is the address that Privet connects to: the forwarder's, where there is one. */
  allows(client: Visitor, destination: Endpoint): boolean {
    const matches = (rule: ResolvedRule): boolean => rule.source(client) && (rule.destination?.(destination) ?? true);
    if (!this.#decide(matches)) return false;
    return this.#balancers.length === 0 || this.#keepsIdentity(client, destination, this.#rules.findLast(matches));
  }

  /**
   * Whoever reaches a balancer or another Privet through this one arrives there under this machine's address, perhaps
   * as loopback. Which ports lead there is unknown, so each on this machine or a balancer's must be permitted by number.
   */
  #keepsIdentity(client: Visitor, destination: Endpoint, rule: ResolvedRule | undefined): boolean {
    const isNear = this.isBalancer(destination) || isThisMachine(destination.host);
    const { listener } = client;
    const isLoop = destination.port === listener?.port && (isNear || destination.host === listener.host);
    if (isLoop) return false;
    return !isNear || isLoopback(client.host) || rule?.namesDestinationPort === true;
  }

  #decide(matches: (rule: ResolvedRule) => boolean): boolean {
    return this.#rules.length === 0 || (this.#rules.findLast(matches)?.permits ?? false);
  }
}
