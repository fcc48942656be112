import type { Decision } from '../../../shared/rules/decision.ts';
import type { RegexGuard } from '../../../shared/rules/regex-guard.ts';
import type { Target } from '../../../shared/rules/target.ts';
import { hostOf } from '../../../shared/rules/target.ts';
import type { CompiledLists } from '../compile/compile-lists.ts';
import { HostTable } from '../compile/host-table.ts';
import { NetworkRules } from '../network/network-rules.ts';
import type { ListedRule } from '../network/rule.ts';
import type { Hiding, PageRules } from '../page/page-rules.ts';
import { HostPatterns } from './host-patterns.ts';
import { type ListInquiry, RequestJudge } from './request-judge.ts';

export type { ListInquiry };

/** The lists that are in force at one moment. */
export class ListMatcher {
  /** Undefined where no rule acts in a page. */
  readonly pages: PageRules | undefined;
  readonly #hosts: HostTable;
  readonly #hostPatterns: HostPatterns;
  readonly #network: NetworkRules;
  readonly #judge: RequestJudge;

  private constructor(compiled: CompiledLists, names: readonly string[], guard: RegexGuard, pages?: PageRules) {
    this.pages = pages;
    this.#hosts = new HostTable(compiled.hosts);
    this.#hostPatterns = new HostPatterns(compiled.hostPatterns, names, guard);
    this.#network = new NetworkRules(compiled.engine ?? new Uint8Array(), names, guard);
    this.#judge = new RequestJudge(this.#network, names);
  }

  /** `names` are those of the compiled lists, in their order. */
  static async load(compiled: CompiledLists, names: readonly string[], guard: RegexGuard): Promise<ListMatcher> {
    const pages = compiled.pages && new (await import('../page/page-rules.ts')).PageRules(compiled.pages, names, guard);
    return new ListMatcher(compiled, names, guard, pages);
  }

  /** Adds `+block` where a list blocks the request and the user has not spoken on it, and all else that lists want. */
  applyTo(decision: Decision, inquiry: ListInquiry): void {
    const host = hostOf(inquiry.request.target);
    this.#judge.applyTo(decision, inquiry, this.#hostPatterns.judge(host, this.#ruleForHost(host)));
  }

  /** Undefined where the lists exempt the page from all rules that act in it. */
  hidingFor(page: Target): Hiding | undefined {
    return this.#network.hidingFor(page);
  }

  #ruleForHost(host: string): ListedRule | undefined {
    const entry = this.#hosts.find(host);
    if (!entry) return undefined;
    return { list: entry.list, line: entry.line, text: entry.form === 'adblock' ? `||${entry.name}^` : entry.name };
  }
}
