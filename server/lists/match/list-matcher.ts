import type { Decision } from '../../../shared/rules/decision.ts';
import type { RegexGuard } from '../../../shared/rules/regex-guard.ts';
import type { Target } from '../../../shared/rules/target.ts';
import { hostOf } from '../../../shared/rules/target.ts';
import type { HeaderList } from '../../http/headers.ts';
import type { RequestKind } from '../../http/messages.ts';
import type { CompiledLists } from '../compile/compile-lists.ts';
import type { ListedRule } from '../compile/filter-note.ts';
import { HostTable } from '../compile/host-table.ts';
import type { Hiding, PageRules } from '../page/page-rules.ts';
import type { AdblockEngine } from './adblock-engine.ts';
import { BlockRules, isSwitchedOff } from './block-rules.ts';
import { HostPatterns } from './host-patterns.ts';
import { pageOf, type ResourceType, resourceTypeOf } from './request-facts.ts';

/** What the lists ask about a request. */
export interface ListInquiry {
  readonly kind: RequestKind;
  readonly request: { readonly target: Target; readonly headers: HeaderList };
}

const ALL_HIDING: Hiding = { isGenericOn: true, isSpecificOn: true };

/** The lists that are in force at one moment. */
export class ListMatcher {
  /** Undefined where no rule acts in a page. */
  readonly pages: PageRules | undefined;
  readonly #hosts: HostTable;
  readonly #hostPatterns: HostPatterns;
  readonly #engine: AdblockEngine | undefined;
  readonly #blockRules: BlockRules;

  private constructor(
    compiled: CompiledLists,
    names: readonly string[],
    guard: RegexGuard,
    engine?: AdblockEngine,
    pages?: PageRules,
  ) {
    this.pages = pages;
    this.#hosts = new HostTable(compiled.hosts);
    this.#hostPatterns = new HostPatterns(compiled.hostPatterns, names, guard);
    this.#engine = engine;
    this.#blockRules = new BlockRules(names);
  }

  /** `names` are those of the compiled lists, in their order. */
  static async load(compiled: CompiledLists, names: readonly string[], guard: RegexGuard): Promise<ListMatcher> {
    const engine =
      compiled.engine && new (await import('./adblock-engine.ts')).AdblockEngine(compiled.engine, names, guard);
    const pages = compiled.pages && new (await import('../page/page-rules.ts')).PageRules(compiled.pages, names, guard);
    return new ListMatcher(compiled, names, guard, engine, pages);
  }

  /** Adds `+block` where a list blocks the request and the actions files have not spoken on it. */
  applyTo(decision: Decision, inquiry: ListInquiry): void {
    if (decision.actions.has('block')) return;
    const { kind, request } = inquiry;
    const type = resourceTypeOf(kind, request.target, request.headers);
    const listed = this.#find(inquiry, type);
    if (!listed || isSwitchedOff(decision, 'block')) return;
    this.#blockRules.apply(decision, listed, type);
  }

  /** Undefined where the lists exempt the page altogether. */
  hidingFor(page: Target): Hiding | undefined {
    return this.#engine ? this.#engine.hidingFor(page) : ALL_HIDING;
  }

  #find({ kind, request: { target, headers } }: ListInquiry, type: ResourceType): ListedRule | undefined {
    const entry = this.#hosts.find(hostOf(target));
    const inTable = entry && {
      list: entry.list,
      line: entry.line,
      text: entry.form === 'adblock' ? `||${entry.name}^` : entry.name,
    };
    const listed = this.#hostPatterns.judge(hostOf(target), inTable);
    if (!this.#engine) return listed;
    if (kind === 'tunnel') return this.#engine.judgeHost(target, listed);
    return this.#engine.judge(target, type, type === 'main_frame' ? target : pageOf(target, headers), listed);
  }
}
