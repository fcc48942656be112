// How far a pattern looks ahead and back, which tells where a body can be cut without changing any match.
import { bytesNode, bytesTaken, childrenOf, contains, maxLength, type Node, type RepeatNode } from './ast.ts';
import { ALL_BYTES, type ByteSet, byteRange, LINE_FEED } from './byte-set.ts';

/** Counted bytes up to this many are followed one by one. Any other repetition counts as endless. */
const MAX_EXACT_COUNT = 256;
const ANY_TEXT = byteRange(0x20, 0x7e) | LINE_FEED;
const MAX_REMEMBERED_SETS = 256;

function isLoop({ body, max }: RepeatNode): boolean {
  return max > 1 && !(body.kind === 'bytes' && max <= MAX_EXACT_COUNT);
}

function withoutReference(node: Node): Exclude<Node, { kind: 'reference' }> {
  if (node.kind !== 'reference') return node;
  return { kind: 'repeat', body: bytesNode(node.set), min: 0, max: node.maxLength, lazy: false };
}

/** No line end or other character stops the pattern, so a match may take in all the rest of a body, as `.*` does with `s`. */
export function mayReadToTheEnd(root: Node): boolean {
  const looksAhead = (node: Node): boolean => node.kind === 'look' && !node.behind;
  return contains(root, (each) => {
    const node = withoutReference(each);
    if (node.kind === 'look') return node.behind && contains(node.body, looksAhead);
    return node.kind === 'repeat' && isLoop(node) && (bytesTaken(node) & ANY_TEXT) === ANY_TEXT;
  });
}

/** How many bytes in front of a match the pattern may look at. */
export function lookBackOf(node: Node): number {
  if (node.kind === 'anchor') return 1;
  const inner = childrenOf(node).reduce((most, child) => Math.max(most, lookBackOf(child)), 0);
  return node.kind === 'look' && node.behind ? inner + maxLength(node.body) : inner;
}

/** A point in the pattern. The edges lead backwards. */
interface Point {
  readonly id: number;
  /** The points from which this one is reached without reading. */
  readonly before: Point[];
  /** Those from which it is reached by reading one byte of the set. */
  readonly readers: { readonly from: Point; readonly set: ByteSet }[];
}

/** All that an attempt to match may read, look-aheads included. It errs on the side of reading more. */
class ReadingGraph {
  readonly start: Point;
  /** The points at which the next byte is read. */
  readonly reading: Point[] = [];
  private count = 0;

  constructor(root: Node) {
    this.start = this.add(root, this.point());
  }

  private point(...next: Point[]): Point {
    const point: Point = { id: this.count++, before: [], readers: [] };
    for (const each of next) each.before.push(point);
    return point;
  }

  private read(set: ByteSet, next: Point): Point {
    const from = this.point();
    next.readers.push({ from, set });
    this.reading.push(from);
    return from;
  }

  /** Adds the node in front of `next`, and gives the point at which it starts. */
  private add(original: Node, next: Point): Point {
    const node = withoutReference(original);
    switch (node.kind) {
      case 'bytes':
        return this.read(node.set, next);
      case 'sequence':
        return node.items.reduceRight((rest, item) => this.add(item, rest), next);
      case 'choice':
        return this.point(...node.branches.map((branch) => this.add(branch, next)));
      case 'capture':
      case 'atomic':
        return this.add(node.body, next);
      case 'repeat':
        return this.addRepeat(node, next);
      case 'look':
        return node.behind ? this.addPeek(node, next) : this.point(next, this.add(node.body, this.point()));
      default:
        return this.addPeek(node, next);
    }
  }

  /** An anchor looks at the next byte, and `$` also at whether a line feed is the last. */
  private addPeek(node: Node, next: Point): Point {
    if (!contains(node, ({ kind }) => kind === 'anchor')) return next;
    const nextByte = this.read(ALL_BYTES, this.point());
    const seesLastLine = contains(node, (each) => each.kind === 'anchor' && each.anchor === 'lastLineEnd');
    return seesLastLine ? this.point(next, nextByte, this.read(LINE_FEED, nextByte)) : this.point(next, nextByte);
  }

  private addRepeat(node: RepeatNode, next: Point): Point {
    if (isLoop(node)) {
      const again = this.point(next);
      const body = this.add(node.body, again);
      body.before.push(again);
      return node.min > 0 ? body : again;
    }
    let rest = next;
    for (let count = node.max; count > 0; count--) {
      const body = this.add(node.body, rest);
      rest = count > node.min ? this.point(body, next) : body;
    }
    return rest;
  }
}

/** The points from which some text can be read to its end, with the wish for another byte. */
interface PointSet {
  readonly points: readonly Point[];
  readonly hasStart: boolean;
  /** The set for the same text with one more byte in front. */
  readonly byByte: (PointSet | undefined)[];
}

/** Finds the attempts to match whose outcome may depend on text that has yet to come. It reads backwards, and never twice. */
export class OpenEnds {
  private readonly graph: ReadingGraph;
  private readonly sets = new Map<string, PointSet>();
  private atTheEnd: PointSet | undefined;

  constructor(root: Node) {
    this.graph = new ReadingGraph(root);
  }

  /** Where those attempts start, in falling order. The end of the text is always among them. */
  find(text: string): number[] {
    const starts = [text.length];
    this.atTheEnd ??= this.setOf(this.graph.reading);
    let set = this.atTheEnd;
    for (let at = text.length - 1; at >= 0 && set.points.length > 0; at--) {
      const byte = text.charCodeAt(at);
      set = set.byByte[byte] ?? this.stepBack(set, byte);
      if (set.hasStart) starts.push(at);
    }
    return starts;
  }

  private stepBack(set: PointSet, byte: number): PointSet {
    const bit = byteRange(byte, byte);
    const readers = set.points.flatMap((point) => point.readers).filter((reader) => (reader.set & bit) !== 0n);
    const earlier = this.setOf(readers.map(({ from }) => from));
    set.byByte[byte] = earlier;
    return earlier;
  }

  private setOf(seeds: readonly Point[]): PointSet {
    const reached = new Set(seeds);
    for (const point of reached) for (const each of point.before) reached.add(each);
    const points = [...reached].sort((a, b) => a.id - b.id);
    const key = points.map(({ id }) => id).join();
    const known = this.sets.get(key);
    if (known) return known;
    if (this.sets.size >= MAX_REMEMBERED_SETS) {
      this.sets.clear();
      this.atTheEnd = undefined;
    }
    const set: PointSet = { points, hasStart: reached.has(this.graph.start), byByte: [] };
    this.sets.set(key, set);
    return set;
  }
}
