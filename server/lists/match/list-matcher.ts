import type { Decision } from '../../../shared/rules/decision.ts';
import type { RegexGuard } from '../../../shared/rules/regex-guard.ts';
import type { Target } from '../../../shared/rules/target.ts';
import { hostOf } from '../../../shared/rules/target.ts';
import type { HeaderList } from '../../http/headers.ts';
import type { RequestKind } from '../../http/messages.ts';
import type { CompiledLists } from '../compile/compile-lists.ts';
import type { ListedRule } from '../compile/filter-note.ts';
import { HostTable } from '../compile/host-table.ts';
import type { AdblockEngine, SelectorPicker } from './adblock-engine.ts';
import { BlockRules, isSwitchedOff } from './block-rules.ts';
import { pageOf, type ResourceType, resourceTypeOf } from './request-facts.ts';

/** What the lists ask about a request. */
export interface ListInquiry {
  readonly kind: RequestKind;
  readonly request: { readonly target: Target; readonly headers: HeaderList };
}

/** The lists that are in force at one moment. */
export class ListMatcher {
  readonly hidesElements: boolean;
  readonly #hosts: HostTable;
  readonly #engine: AdblockEngine | undefined;
  readonly #blockRules: BlockRules;

  private constructor(compiled: CompiledLists, names: readonly string[], engine: AdblockEngine | undefined) {
    this.hidesElements = compiled.outcomes.some((outcome) => 'summary' in outcome && outcome.summary.hiding > 0);
    this.#hosts = new HostTable(compiled.hosts);
    this.#engine = engine;
    this.#blockRules = new BlockRules(names);
  }

  /** `names` are those of the compiled lists, in their order. */
  static async load(compiled: CompiledLists, names: readonly string[], guard: RegexGuard): Promise<ListMatcher> {
    if (!compiled.engine) return new ListMatcher(compiled, names, undefined);
    const { AdblockEngine } = await import('./adblock-engine.ts');
    return new ListMatcher(compiled, names, new AdblockEngine(compiled.engine, names, guard));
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

  /** Undefined where the lists exempt the page from element hiding. */
  pickerFor(page: Target): SelectorPicker | undefined {
    return this.#engine?.pickerFor(page);
  }

  #find({ kind, request: { target, headers } }: ListInquiry, type: ResourceType): ListedRule | undefined {
    const entry = this.#hosts.find(hostOf(target));
    const listed = entry && {
      list: entry.list,
      line: entry.line,
      text: entry.form === 'adblock' ? `||${entry.name}^` : entry.name,
    };
    if (!this.#engine) return listed;
    if (kind === 'tunnel') return this.#engine.judgeHost(target, listed);
    return this.#engine.judge(target, type, type === 'main_frame' ? target : pageOf(target, headers), listed);
  }
}
