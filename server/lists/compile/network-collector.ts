import { Config, FiltersEngine, type NetworkFilter } from '@ghostery/adblocker';
import { readNetworkRule } from './adblock-lines.ts';
import { plainAdblockHost } from './host-lines.ts';
import type { HostTableBuilder } from './host-table.ts';
import type { RulePlace, SkipReason } from './rule-place.ts';

/** The optimiser fuses filters, after which a match can no longer name its rule. */
const ENGINE_CONFIG = new Config({ enableOptimizations: false, integrityCheck: false });

function withoutBadFilters(filters: readonly NetworkFilter[]): NetworkFilter[] {
  const cancelled = new Set(filters.filter((each) => each.isBadFilter()).map((each) => each.getIdWithoutBadFilter()));
  return filters.filter((filter) => !filter.isBadFilter() && !cancelled.has(filter.getId()));
}

/** Gathers the rules about requests that need more than a host name to be matched, and all their exceptions. */
export class NetworkRuleCollector {
  readonly filters: NetworkFilter[] = [];
  readonly #hosts: HostTableBuilder;

  constructor(hosts: HostTableBuilder) {
    this.#hosts = hosts;
  }

  add(text: string, { list, line }: RulePlace): SkipReason | undefined {
    const filter = readNetworkRule(text, list, line);
    if (!filter) return 'it is not a rule that Privet can apply';
    this.filters.push(filter);
    const cancelledHost = filter.isBadFilter() && plainAdblockHost(text.replace(/\$badfilter$/, ''));
    if (cancelledHost) this.#hosts.cancel(cancelledHost);
    return undefined;
  }

  /** Undefined where there is no such rule. */
  finish(): Uint8Array<ArrayBuffer> | undefined {
    if (this.filters.length === 0) return undefined;
    const engine = new FiltersEngine({ networkFilters: withoutBadFilters(this.filters), config: ENGINE_CONFIG });
    // With these among the ordinary rules too, a request that nothing blocks takes a single search.
    engine.filters.update(engine.importants.getFilters(), undefined);
    return new Uint8Array(engine.serialize());
  }
}
