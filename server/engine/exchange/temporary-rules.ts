import type { QuickRule } from '../../../shared/api/quick-rules.ts';
import type { Rule } from '../../../shared/rules/actions-compiler.ts';
import type { Decision } from '../../../shared/rules/decision.ts';
import { matchesUrl, toSubject } from '../../../shared/rules/match.ts';
import type { UrlPattern } from '../../../shared/rules/pattern.ts';
import type { RegexGuard } from '../../../shared/rules/regex-guard.ts';
import type { Inquiry } from './exchange.ts';

export interface TemporaryRule {
  readonly rule: Rule<UrlPattern>;
  readonly summary: QuickRule & { readonly endsAt: number };
}

/** Each is tried on every request. */
const MAX_RULES = 200;

/** Rules that hold for a while and stand in no file. They come after the files, and the newest has the last word. */
export class TemporaryRules {
  readonly #guard: RegexGuard;
  /** In the order in which they end. */
  #rules: readonly TemporaryRule[] = [];

  constructor(guard: RegexGuard) {
    this.#guard = guard;
  }

  get active(): readonly TemporaryRule[] {
    const [first] = this.#rules;
    if (first && first.summary.endsAt <= Date.now()) this.end(({ summary }) => summary.endsAt <= Date.now());
    return this.#rules;
  }

  add(...rules: readonly TemporaryRule[]): void {
    this.#rules = [...this.#rules, ...rules].sort((a, b) => a.summary.endsAt - b.summary.endsAt).slice(-MAX_RULES);
  }

  /** Gives the rules that it ended. */
  end(isOver: (rule: TemporaryRule) => boolean): TemporaryRule[] {
    const ended = this.#rules.filter(isOver);
    this.#rules = this.#rules.filter((rule) => !ended.includes(rule));
    return ended;
  }

  applyTo(decision: Decision, { request }: Inquiry): void {
    if (this.#rules.length === 0) return;
    const subject = toSubject(request.target, this.#guard);
    for (const { rule } of this.active) {
      if (matchesUrl(rule.pattern, subject, rule)) decision.apply(rule);
    }
  }
}
