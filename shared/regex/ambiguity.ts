import { bytesNode, canBeEmpty, type Node, type RepeatNode } from './ast.ts';
import { type ByteSet, overlap } from './byte-set.ts';

/** A place in the pattern that takes one byte, with the number of ways from it to each next place. */
interface Place {
  readonly id: number;
  readonly set: ByteSet;
  readonly next: Map<Place, number>;
}

type Ways = readonly (readonly [Place, number])[];

interface Fragment {
  readonly entries: Ways;
  readonly exits: Ways;
  readonly emptyWays: number;
}

interface LoopShape {
  /** By how much each byte can multiply the paths through the loop: 1 where no text has two of them. */
  readonly growth: number;
  /** The most steps that the paths through the loop's places take at one position. */
  readonly stepsPerByte: number;
  /** The most ways for one path to leave the loop. */
  readonly exitWays: number;
}

/** Work left for analysing one pattern. Once it runs out, the worst is assumed. */
export interface Allowance {
  left: number;
}

const EMPTY: Fragment = { entries: [], exits: [], emptyWays: 1 };
const MAX_UNROLLED = 40;

/**
 * Finds whether an endless loop over `body` can match some text in two ways, which is what makes backtracking
 * exponential. Assertions are taken to hold, so it errs only towards "can". Undefined where the allowance runs out.
 */
export function shapeOfLoop(body: Node, allowance: Allowance): LoopShape | undefined {
  const automaton = new Automaton(allowance);
  const { exits } = automaton.loop(automaton.build(body));
  const { places } = automaton;
  const growth = isAmbiguous(places, allowance) ? Math.max(2, widestFork(places, allowance)) : 1;
  if (allowance.left < 0) return undefined;
  const stepsPerByte = places.reduce((steps, place) => steps + place.next.size, 1);
  return { growth, stepsPerByte, exitWays: exits.reduce((most, [, ways]) => Math.max(most, ways), 1) };
}

/** Builds the position automaton of a pattern, counting the ways to take each edge. */
class Automaton {
  readonly places: Place[] = [];
  private readonly allowance: Allowance;

  constructor(allowance: Allowance) {
    this.allowance = allowance;
  }

  build(node: Node): Fragment {
    if (--this.allowance.left < 0) return EMPTY;
    switch (node.kind) {
      case 'bytes': {
        const place = { id: this.places.length, set: node.set, next: new Map() };
        this.places.push(place);
        return { entries: [[place, 1]], exits: [[place, 1]], emptyWays: 0 };
      }
      case 'sequence':
        return node.items.reduce((before: Fragment, item) => this.chain(before, this.build(item)), EMPTY);
      case 'choice':
        return either(node.branches.map((branch) => this.build(branch)));
      case 'repeat':
        return this.repeat(node);
      case 'capture':
      case 'atomic':
        return this.build(node.body);
      case 'reference':
        return this.repeat({ kind: 'repeat', body: bytesNode(node.set), min: 0, max: node.maxLength, lazy: false });
      default:
        return EMPTY;
    }
  }

  /** One turn or more. An empty turn may follow the last, which is one more way out. */
  loop({ entries, exits, emptyWays }: Fragment): Fragment {
    this.link(exits, entries);
    return { entries, exits: scaled(exits, 1 + emptyWays), emptyWays };
  }

  private repeat({ body, min, max }: RepeatNode): Fragment {
    // Empty turns of a counted loop multiply its ways, so they must all be written out.
    const exact = canBeEmpty(body) ? max < Infinity : max <= MAX_UNROLLED;
    const copies = canBeEmpty(body) ? min : Math.min(min, MAX_UNROLLED);
    let rest = EMPTY;
    if (exact) {
      for (let turn = min; turn < max && this.allowance.left >= 0; turn++) {
        rest = either([this.chain(this.build(body), rest), EMPTY]);
      }
    } else {
      rest = this.loop(this.build(body));
      if (min === 0) rest = either([rest, EMPTY]);
    }
    for (let turn = exact ? 0 : 1; turn < copies && this.allowance.left >= 0; turn++) {
      rest = this.chain(this.build(body), rest);
    }
    return rest;
  }

  private chain(first: Fragment, second: Fragment): Fragment {
    if (this.allowance.left < 0) return EMPTY;
    this.link(first.exits, second.entries);
    return {
      entries: [...first.entries, ...scaled(second.entries, first.emptyWays)],
      exits: [...second.exits, ...scaled(first.exits, second.emptyWays)],
      emptyWays: first.emptyWays * second.emptyWays,
    };
  }

  private link(exits: Ways, entries: Ways): void {
    this.allowance.left -= (exits.length + 1) * (entries.length + 1);
    if (this.allowance.left < 0) return;
    for (const [from, waysOut] of exits) {
      for (const [to, waysIn] of entries) from.next.set(to, (from.next.get(to) ?? 0) + waysOut * waysIn);
    }
  }
}

function scaled(ways: Ways, factor: number): Ways {
  return factor === 0 ? [] : ways.map(([place, count]) => [place, count * factor]);
}

function either(fragments: readonly Fragment[]): Fragment {
  return {
    entries: fragments.flatMap(({ entries }) => entries),
    exits: fragments.flatMap(({ exits }) => exits),
    emptyWays: fragments.reduce((ways, { emptyWays }) => ways + emptyWays, 0),
  };
}

/** Follows two paths over the same text, and says whether they can part and meet again. */
function isAmbiguous(places: readonly Place[], allowance: Allowance): boolean {
  if (places.some(({ next }) => [...next.values()].some((ways) => ways > 1))) return true;
  const pairs = places.map((place): [Place, Place] => [place, place]);
  const seen = new Set<number>();
  for (const [left, right] of pairs) {
    allowance.left -= left.next.size * right.next.size;
    if (allowance.left < 0) return true;
    for (const pair of nextPairs(left, right)) {
      const [a, b] = pair;
      if (a === b && left !== right) return true;
      const key = a.id * places.length + b.id;
      if (a !== b && !seen.has(key)) pairs.push(pair);
      seen.add(key);
    }
  }
  return false;
}

function nextPairs(left: Place, right: Place): [Place, Place][] {
  const rights = [...right.next.keys()];
  return [...left.next.keys()].flatMap((a) =>
    rights.filter((b) => overlap(a.set, b.set)).map((b): [Place, Place] => [a, b]),
  );
}

/** The most paths into which one byte can split a path. */
function widestFork(places: readonly Place[], allowance: Allowance): number {
  let widest = 1;
  for (const { next } of places) {
    allowance.left -= next.size ** 2;
    if (allowance.left < 0) break;
    for (const { set } of next.keys()) {
      const rivals = [...next].filter(([other]) => overlap(set, other.set));
      widest = Math.max(
        widest,
        rivals.reduce((total, [, ways]) => total + ways, 0),
      );
    }
  }
  return widest;
}
