import type { Node } from './ast.ts';
import { hasEarlyExit } from './early-exit.ts';
import { type Alternatives, leadingLiterals, requiredLiterals, shortestLength } from './literals.ts';
import { Needle } from './needle.ts';
import type { WorkingText } from './working-text.ts';

/** Short enough for `<img\s` and `<img src` to share one search. */
const LEAD_WIDTH = 4;
/** Shorter leading text stands in too many places to try each from JavaScript. */
const MIN_LEAD_WIDTH = 3;
const MAX_PRESENCE_CHECKS = 4;
const NOWHERE: readonly number[] = [];

/** Uses the literal text of a pattern to say where in a body it is worth trying. */
export class Prefilter {
  /** The most telling set comes first. */
  private readonly required: readonly Alternatives[];
  private readonly leading: Alternatives;
  private readonly exitsEarly: boolean;
  private needles: { readonly lead: Needle | undefined; readonly presence: readonly Needle[] } | undefined;

  constructor(root: Node) {
    this.required = requiredLiterals(root).sort((a, b) => shortestLength(b) - shortestLength(a));
    this.leading = leadingLiterals(root);
    this.exitsEarly = hasEarlyExit(root);
  }

  /** Every position at which a match may start, or undefined where that could be any. */
  candidates(body: WorkingText): readonly number[] | undefined {
    if (body.lacksAny(this.required)) return NOWHERE;
    this.needles ??= this.createNeedles();
    const { lead, presence } = this.needles;
    const shared = lead && body.sharedPositionsOf(lead);
    if (shared && (this.exitsEarly || shared.length === 0)) return shared;
    if (!presence.every((needle) => needle.occursIn(body.text))) return NOWHERE;
    return lead && body.positionsOf(lead);
  }

  private createNeedles(): { lead: Needle | undefined; presence: Needle[] } {
    const { leading, required } = this;
    const hasLead = leading.length > 0 && shortestLength(leading) >= MIN_LEAD_WIDTH;
    return {
      lead: hasLead ? Needle.forStarts(leading, LEAD_WIDTH) : undefined,
      presence: required
        .slice(0, MAX_PRESENCE_CHECKS)
        .map((literals) => Needle.forPresence(literals))
        .sort((a, b) => a.searchCost - b.searchCost),
    };
  }
}
