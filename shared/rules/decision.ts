import type { ActionSet } from '../actions/action-set.ts';
import type { ActionName } from '../actions/catalogue.ts';
import type { Device } from '../devices/device.ts';
import type { Rule } from './actions-compiler.ts';
import type { ListTreatment } from './list-treatment.ts';
import { matchesRegex } from './match.ts';
import type { TagKind, TagPattern } from './pattern.ts';
import type { RegexGuard } from './regex-guard.ts';

type TagRules = Readonly<Record<TagKind, readonly Rule<TagPattern>[]>>;

/** The actions for one request and the rules that led to them. It starts from the URL and grows with each tag. */
export class Decision {
  actions: ActionSet;
  /** The rules that matched, in the order in which they were applied. */
  readonly matches: Rule[] = [];
  readonly tags: string[] = [];
  /** The pattern of a section that sets a route had to be stopped, so it may have matched. */
  isRouteInDoubt = false;
  fromLists: ListTreatment | undefined = undefined;
  readonly device: Device | undefined;
  readonly #tagRules: TagRules;
  readonly #guard: RegexGuard;

  constructor(start: ActionSet, tagRules: TagRules, guard: RegexGuard, device?: Device) {
    this.actions = start;
    this.device = device;
    this.#tagRules = tagRules;
    this.#guard = guard;
  }

  apply(rule: Rule): void {
    if (this.matches.at(-1)?.section !== rule.section) this.actions = this.actions.with(rule.section.changes);
    this.matches.push(rule);
    const inspection = this.device?.inspection;
    // No rule, not even one for a tag, may break HTTPS for a device that cannot trust the authority.
    if (inspection?.isOn === false && this.actions.has('https-inspection')) this.apply(inspection.rule);
  }

  /** Sets a tag, unless it is set or suppressed, and at once applies the sections that match it. */
  addTag(tag: string): void {
    if (this.tags.includes(tag) || this.actions.values('suppress-tag').includes(tag)) return;
    this.tags.push(tag);
    for (const rule of this.#tagRules.tag) {
      if (matchesRegex(rule.pattern.regex, tag, this.#guard, rule)) this.apply(rule);
    }
  }

  /** Applies the sections that ask for a tag to be absent; called when all request or response headers are tagged. */
  applyAbsentTags(kind: 'no-request-tag' | 'no-response-tag'): void {
    for (const rule of this.#tagRules[kind]) {
      if (!this.tags.some((tag) => matchesRegex(rule.pattern.regex, tag, this.#guard, rule))) this.apply(rule);
    }
  }

  /** The rule that had the last word on an action. */
  decidingRule(action: ActionName): Rule | undefined {
    return this.matches.findLast((rule) => rule.section.changes.has(action));
  }
}
