import { PageRuleCollector } from '../page/collector.ts';
import { HostPatternCollector } from './host-pattern-collector.ts';
import { HostTableBuilder } from './host-table.ts';
import { NetworkRuleCollector } from './network-collector.ts';

/** Where the rules of all lists are gathered, so that one list's exceptions hold for the others too. */
export class RuleCollection {
  readonly hosts = new HostTableBuilder();
  readonly hostPatterns = new HostPatternCollector();
  readonly network = new NetworkRuleCollector(this.hosts);
  readonly pages = new PageRuleCollector();
}
