import { type Allowance, shapeOfLoop } from './ambiguity.ts';
import {
  branchesOf,
  bytesTaken,
  canBeEmpty,
  childrenOf,
  type LookNode,
  maxLength,
  type Node,
  type RepeatNode,
  spineOf,
} from './ast.ts';
import { ALL_BYTES, type ByteSet, LINE_FEED, NO_BYTES, overlap } from './byte-set.ts';
import { atEveryPosition, type Cost, constant, larger, longestWithin, stepsAt, sum, times, UNBOUNDED } from './cost.ts';

export interface Risk {
  /** The longest subject on which even the worst case takes only about 10 ms. */
  readonly safeLength: number;
  /** True where the worst case is exponential. */
  readonly exponential: boolean;
}

/** What it takes to try the rest of a pattern, from some point to its end, at one position. */
interface Rest {
  readonly cost: Cost;
  /** Before any other byte, and at the end of the subject, it takes at most `quickSteps`. */
  readonly first: ByteSet;
  readonly quickSteps: number;
  /** The first few bytes that it insists on. */
  readonly prefix: readonly ByteSet[];
  /** It cannot fail, so nothing before it is tried twice. */
  readonly certain: boolean;
}

const END: Rest = { cost: constant(1), first: NO_BYTES, quickSteps: 1, prefix: [], certain: true };
const HOPELESS: Rest = { cost: UNBOUNDED, first: ALL_BYTES, quickSteps: Infinity, prefix: [], certain: false };
const MAX_PREFIX = 8;
const MAX_UNROLLED = 8;
/** A loop with more lengths than this to choose from is taken as endless. */
const MAX_COUNTED_WAYS = 32;
const WORK_ALLOWANCE = 400_000;

/** Bounds the steps that a backtracking engine takes to search a subject, and compares them with its `budget`. */
export function assessRisk(root: Node, budget: number): Risk {
  const analysis = new Analysis();
  const costs = branchesOf(root).map((branch) => {
    const attempt = analysis.before(branch, END);
    if (isAnchored(branch)) return sum(attempt.cost, atEveryPosition(constant(1)));
    // A job with the option `g` goes on after a match, so no attempt is sure to be the last.
    return triedAlongRun(ALL_BYTES, { ...attempt, certain: false });
  });
  const cost = costs.reduce((a, b) => sum(a, b));
  return { safeLength: longestWithin(cost, budget), exponential: cost.growth > 1 };
}

function isAnchored(node: Node): boolean {
  const [first] = spineOf(node);
  if (first?.kind === 'atomic') return isAnchored(first.body);
  return first?.kind === 'anchor' && first.anchor === 'start';
}

/** The cost of trying `rest` at each position of a run of bytes out of `set`. */
function triedAlongRun(set: ByteSet, rest: Rest): Cost {
  if (rest.certain) return sum(atEveryPosition(constant(1)), rest.cost);
  if (!overlap(set, rest.first)) return sum(atEveryPosition(constant(1 + rest.quickSteps)), rest.cost);
  const spacing = closestSpacing(rest.prefix);
  if (spacing === 1) return atEveryPosition(sum(constant(1), rest.cost));
  // Text such as "banner" cannot stand at every position, so what follows it is reached less often.
  const restartsInside = rest.prefix.slice(1).some((later) => overlap(later, rest.first));
  const comparing = constant(restartsInside ? rest.prefix.length : 2);
  return sum(atEveryPosition(sum(comparing, times(rest.cost, 1 / spacing))), rest.cost);
}

/** The least distance between two places where the prefix matches. */
function closestSpacing(prefix: readonly ByteSet[]): number {
  let spacing = 1;
  while (!prefix.slice(spacing).every((set, offset) => overlap(set, prefix[offset] ?? ALL_BYTES))) spacing++;
  return spacing;
}

/** Tries each in turn. Where no two start with the same byte, only one gets far. */
function anyOf(options: readonly Rest[]): Rest {
  let first = NO_BYTES;
  let cost = constant(0);
  let quickSteps = 1;
  for (const option of options) {
    cost = overlap(first, option.first) ? sum(cost, option.cost) : larger(cost, option.cost);
    first |= option.first;
    quickSteps += option.quickSteps;
  }
  const certain = options.some((option) => option.certain);
  return { cost: sum(cost, constant(quickSteps)), first, quickSteps, prefix: [], certain };
}

/** Does `own` to its end, and then `rest` at most once. */
function andThen(own: Rest, rest: Rest): Rest {
  return {
    cost: sum(own.cost, rest.cost),
    first: own.first | rest.first,
    quickSteps: own.quickSteps + rest.quickSteps,
    prefix: [],
    certain: false,
  };
}

/** Works from the end of a pattern to its start, so that each loop is judged by what follows it. */
class Analysis {
  private readonly allowance: Allowance = { left: WORK_ALLOWANCE };

  before(node: Node, rest: Rest): Rest {
    if (--this.allowance.left < 0) return HOPELESS;
    switch (node.kind) {
      case 'bytes': {
        const prefix = [node.set, ...rest.prefix.slice(0, MAX_PREFIX - 1)];
        return { cost: sum(constant(1), rest.cost), first: node.set, quickSteps: 1, prefix, certain: false };
      }
      case 'sequence':
        return node.items.reduceRight((after: Rest, item) => this.before(item, after), rest);
      case 'choice':
        return anyOf(node.branches.map((branch) => this.before(branch, rest)));
      case 'repeat':
        return this.repeat(node, rest);
      case 'capture':
        return this.before(node.body, rest);
      case 'atomic': {
        const once = this.before(node.body, END);
        // Its RegExp form passes over the text twice.
        const own = { ...once, cost: times(once.cost, 2) };
        return canBeEmpty(node.body) ? andThen(own, rest) : { ...own, cost: sum(own.cost, rest.cost), certain: false };
      }
      case 'look':
        return andThen(this.look(node), rest);
      case 'reference':
        return andThen({ ...END, cost: comparisonCost(node.maxLength), first: node.set }, rest);
      case 'anchor': {
        const atLineEnd = node.anchor === 'end' || node.anchor === 'lastLineEnd' || node.anchor === 'lineEnd';
        return { ...andThen(END, rest), first: atLineEnd ? rest.first & LINE_FEED : rest.first };
      }
      case 'prune':
        return andThen(END, rest);
    }
  }

  private look({ body, behind }: LookNode): Rest {
    const own = this.before(body, END);
    if (!behind) return own;
    // It reads other bytes than the next, so no next byte makes it quick.
    const readsAhead = own.cost.terms.length > 1;
    return {
      ...END,
      cost: own.cost,
      first: readsAhead ? ALL_BYTES : NO_BYTES,
      quickSteps: stepsAt(own.cost, maxLength(body)),
    };
  }

  private repeat(node: RepeatNode, rest: Rest): Rest {
    const { body, min, max } = node;
    if (body.kind === 'bytes' && max > 1) return run(node, body.set, rest);
    if (max > MAX_UNROLLED) return this.loop(node, rest);
    let after = rest;
    for (let turn = max; turn > 0; turn--) {
      after = turn > min ? anyOf([this.before(body, after), rest]) : this.before(body, after);
    }
    return after;
  }

  private loop({ body, min, max }: RepeatNode, rest: Rest): Rest {
    const nullable = canBeEmpty(body);
    // Empty turns that do not end the loop can be spread over it in countless ways.
    if (nullable && (min > 1 || max < Infinity)) return HOPELESS;
    const turn = this.before(body, END);
    // Where the rest cannot fail, no finished turn is ever taken up again.
    const turnsAreFinal = hasOneWay(body) || (rest.certain && min <= 1);
    const shape = turnsAreFinal ? { growth: 1, stepsPerByte: 0, exitWays: 2 } : shapeOfLoop(body, this.allowance);
    if (!shape) return HOPELESS;
    const perByte = shape.stepsPerByte === 0 ? turn.cost : sum(constant(shape.stepsPerByte), this.sideCost(body));
    const leaving = times(triedAlongRun(bytesTaken(body), rest), nullable ? 2 * shape.exitWays : shape.exitWays);
    const cost = sum(atEveryPosition(perByte), leaving, constant(turn.quickSteps));
    const skippable = min === 0 || nullable;
    return {
      cost: { terms: cost.terms, growth: Math.max(cost.growth, shape.growth) },
      first: skippable ? turn.first | rest.first : turn.first,
      quickSteps: skippable ? turn.quickSteps * (1 + rest.quickSteps) : turn.quickSteps,
      prefix: [],
      certain: min === 0 && rest.certain,
    };
  }

  /** The cost of the assertions in a loop's body, which its automaton leaves out. */
  private sideCost(node: Node): Cost {
    if (node.kind === 'look') return this.look(node).cost;
    return childrenOf(node).reduce((cost: Cost, child) => sum(cost, this.sideCost(child)), constant(0));
  }
}

function comparisonCost(length: number): Cost {
  return length <= MAX_COUNTED_WAYS ? constant(length) : atEveryPosition(constant(1));
}

/** A loop over single bytes. */
function run({ min, max }: RepeatNode, set: ByteSet, rest: Rest): Rest {
  const ways = max - min + 1;
  const tries = overlap(set, rest.first) && !rest.certain ? ways : 1;
  const cost =
    ways > MAX_COUNTED_WAYS
      ? triedAlongRun(set, rest)
      : sum(constant(max + ways * rest.quickSteps), times(rest.cost, tries));
  if (min > 0) return { cost: sum(constant(min), cost), first: set, quickSteps: 1, prefix: [], certain: false };
  return { cost, first: set | rest.first, quickSteps: 1 + rest.quickSteps, prefix: [], certain: rest.certain };
}

/** Whether the node, once matched, has no other match to offer. This sees what atomic groups rule out. */
function hasOneWay(node: Node): boolean {
  if (node.kind === 'repeat') return node.min === node.max && hasOneWay(node.body);
  if (node.kind === 'atomic' || node.kind === 'look') return true;
  if (node.kind === 'choice' && !startDifferently(node.branches)) return false;
  return childrenOf(node).every(hasOneWay);
}

function startDifferently(branches: readonly Node[]): boolean {
  let seen = NO_BYTES;
  for (const branch of branches) {
    const [first] = spineOf(branch);
    if (!first || canBeEmpty(first) || overlap(seen, bytesTaken(first))) return false;
    seen |= bytesTaken(first);
  }
  return true;
}
