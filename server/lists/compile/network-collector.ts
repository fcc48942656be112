import { withoutBadFilters } from '../network/bad-filters.ts';
import { type ReadLine, readNetworkRule } from '../network/read-rule.ts';
import type { NetworkRule, StoredRule } from '../network/rule.ts';
import { studyRule } from '../network/study-rule.ts';
import { writeIndex } from '../network/write-index.ts';
import { orSkipped, type SkipReason } from '../unusable-rule.ts';
import { plainAdblockHost } from './host-lines.ts';
import type { HostTableBuilder } from './host-table.ts';
import type { RulePlace } from './rule-place.ts';

/** No more of a rule is ever shown, and some name thousands of domains. */
const MAX_KEPT_TEXT = 400;

/** Gathers the rules about requests that need more than a host name to be matched, and all their exceptions. */
export class NetworkRuleCollector {
  readonly #rules: StoredRule[] = [];
  readonly #badFilters: NetworkRule[] = [];
  readonly #hosts: HostTableBuilder;

  constructor(hosts: HostTableBuilder) {
    this.#hosts = hosts;
  }

  add(text: string, place: RulePlace): SkipReason | undefined {
    const read = orSkipped(() => readNetworkRule(text, place.isTrusted));
    if ('skipped' in read) return read.skipped;
    this.#keep(read, text, place);
    return undefined;
  }

  /** Undefined where there is no such rule. */
  finish(): Uint8Array<ArrayBuffer> | undefined {
    const rules = withoutBadFilters(this.#rules, this.#badFilters);
    return rules.length === 0 ? undefined : writeIndex(rules.map((rule) => ({ ...rule, ...studyRule(rule) })));
  }

  #keep({ rules, isBadFilter }: ReadLine, text: string, { list, line, blocksTunnels }: RulePlace): void {
    if (isBadFilter) {
      this.#badFilters.push(...rules);
      const cancelledHost = plainAdblockHost(text.replace(/\^?\$badfilter$/, '^'));
      if (cancelledHost) this.#hosts.cancel(cancelledHost);
      return;
    }
    const origin = { list, line, text: text.slice(0, MAX_KEPT_TEXT) };
    for (const rule of rules) {
      this.#rules.push({ ...rule, ...origin, blocksTunnels: (blocksTunnels && rule.isThirdParty) || undefined });
    }
  }
}
