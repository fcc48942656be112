import type { ActionSet } from '../actions/action-set.ts';
import { ParseError } from '../syntax/diagnostics.ts';
import { DIRECT, parseRouteOverride, type Route } from '../syntax/route.ts';
import type { ForwardRule } from '../syntax/settings.ts';
import { toSubject } from './match.ts';
import { PatternIndex } from './pattern-index.ts';
import type { RegexGuard } from './regex-guard.ts';
import type { Target } from './target.ts';

/** The `forward*` lines of the configuration. People route whole country lists this way, so they are indexed. */
export class RouteTable {
  readonly #index = new PatternIndex<ForwardRule>();
  readonly #isEmpty: boolean;

  constructor(rules: readonly ForwardRule[]) {
    for (const rule of rules) this.#index.add(rule);
    this.#isEmpty = rules.length === 0;
  }

  /** Throws ParseError where the route cannot be told: such a request must fail, not go out directly. */
  choose(target: Target, actions: ActionSet | undefined, guard: RegexGuard): Route {
    const override = actions?.value('forward-override');
    if (override !== undefined) return parseRouteOverride(override);
    if (this.#isEmpty) return DIRECT;
    const failClosed: RegexGuard = (match, origin) => {
      const result = guard(match, origin);
      if (result === undefined) throw new ParseError(`the pattern at ${origin.file}:${origin.line} took too long`);
      return result;
    };
    const [last] = this.#index.find(toSubject(target, failClosed)).sort((a, b) => b.line - a.line);
    return last?.route ?? DIRECT;
  }
}
