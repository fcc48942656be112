import { PageRuleCollector } from '../page/collector.ts';
import type { Skipped, SkipReason } from '../unusable-rule.ts';
import { type HostLine, readHostLine } from './host-lines.ts';
import { HostPatternCollector } from './host-pattern-collector.ts';
import { type Dialect, readHostPattern, withoutBlockingAnswer } from './host-pattern-lines.ts';
import { HostTableBuilder } from './host-table.ts';
import { NetworkRuleCollector } from './network-collector.ts';
import { ResolverLines } from './resolver-lines.ts';
import type { RulePlace } from './rule-place.ts';
import { findStrayText } from './stray-lines.ts';

/** How many rules of which kind a line gave, or why it gave none. */
type Result = { readonly kind: 'network' | 'hiding'; readonly count: number } | Skipped;

/** uBlock's and AdGuard's, with AdGuard's "$$" for HTML filters. */
const PAGE_SEPARATOR = /#@?(\$\?|[$?%])?#|^[^/|^$]*\$@?\$./;
/** Hosts files head their parts with comments such as "##Video ads". */
const HEADING = /^##([a-z]+( |$)|#( |$))/i;

function resultOf(kind: 'network' | 'hiding', skipped: SkipReason | undefined): Result {
  return skipped === undefined ? { kind, count: 1 } : { skipped };
}

/** Where the rules of all lists are gathered, so that one list's exceptions hold for the others too. */
export class RuleCollection {
  readonly hosts = new HostTableBuilder();
  readonly hostPatterns = new HostPatternCollector();
  readonly network = new NetworkRuleCollector(this.hosts);
  readonly pages = new PageRuleCollector();
}

/** Tells the format of each rule of one file, since real lists mix them, and hands it to its collector. */
export class RuleLines {
  readonly #rules: RuleCollection;
  readonly #resolverLines = new ResolverLines();

  constructor(rules: RuleCollection) {
    this.#rules = rules;
  }

  add(line: string, place: RulePlace, dialect: Dialect): Result {
    const { isAdblock } = dialect;
    const text = withoutBlockingAnswer(line);
    // To Adblock ".example.com" is a piece of a URL; to everyone else it is a domain.
    const hosts = readHostLine(isAdblock ? text : text.replace(/^\./, '')) ?? this.#resolverLines.read(text);
    if (hosts) return 'skipped' in hosts ? hosts : this.#addHosts(text, hosts, place);
    if (!isAdblock && HEADING.test(text)) return { skipped: 'it looks like a heading, not like a selector' };
    if (PAGE_SEPARATOR.test(text)) return resultOf('hiding', this.#rules.pages.add(text, place));
    return this.#addHostPattern(text, place, dialect) ?? this.#addNetworkRule(text, place, dialect);
  }

  #addHosts(text: string, { names, form, isException }: HostLine, place: RulePlace): Result {
    if (isException) {
      const regex = `${form === 'hosts' ? '^' : '(^|\\.)'}${names[0]?.replaceAll('.', '\\.')}$`;
      return resultOf('network', this.#rules.hostPatterns.add(text, { regex, isException }, place));
    }
    for (const name of names) this.#rules.hosts.add({ name, form, list: place.list, line: place.line });
    return { kind: 'network', count: names.length };
  }

  #addHostPattern(text: string, place: RulePlace, dialect: Dialect): Result | undefined {
    const reading = readHostPattern(text, dialect);
    if (!reading || 'skipped' in reading) return reading;
    if ('names' in reading) return this.#addHosts(text, reading, place);
    const skipped = this.#rules.hostPatterns.add(text, reading, place);
    if (!reading.fitsUrls) return resultOf('network', skipped);
    const inUrls = this.#addNetworkRule(text, place, dialect);
    return skipped === undefined ? resultOf('network', undefined) : inUrls;
  }

  #addNetworkRule(text: string, place: RulePlace, { isAdblock }: Dialect): Result {
    return resultOf('network', findStrayText(text, isAdblock) ?? this.#rules.network.add(text, place));
  }
}
