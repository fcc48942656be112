import { bytesNode, literalNode, sequenceOf } from './ast.ts';
import { NO_BYTES } from './byte-set.ts';
import { emit } from './emit.ts';
import { type Alternatives, shortestLength } from './literals.ts';

/** Characters of web pages, roughly from the most to the least common. All others count as rare. */
const BY_FREQUENCY = ' etaisonrlc"dpm/h<>u=-g.f\nb0w:1v_y,2k;()x3\'5j4{}6879z&q';
const MAX_WIDTH = 32;
/** V8 skips through a text by the first eight bytes of a pattern, and the rarer they are the faster. */
const SKIP_WINDOW = 8;
/** Hopping from mark to mark is given up once they stand closer than this on average. */
const MIN_BYTES_PER_HOP = 400;
const FREE_HOPS = 16;

/**
 * Finds the places where one of some literals may stand, in either case. It checks a fixed number of bytes, each
 * against a class: V8 scans for that several times faster than for a choice, and than `indexOf` on a lower-cased copy.
 */
export class Needle {
  readonly width: number;
  /** Equal for needles that find the same places. */
  readonly key: string;
  /** A guess at how long a search takes, to compare needles by. */
  readonly searchCost: number;
  private readonly scanning: RegExp;
  private readonly sticky: RegExp;
  /** The rarest character that is part of every find and has no other case, for which `indexOf` is fastest of all. */
  private readonly mark: { readonly character: string; readonly offset: number } | undefined;

  /** `columns` lists the characters allowed at each offset. */
  private constructor(columns: readonly string[]) {
    const classes = columns.map((column) =>
      bytesNode([...column].reduce((set, character) => set | literalNode(character.charCodeAt(0), true).set, NO_BYTES)),
    );
    this.width = columns.length;
    this.scanning = new RegExp(emit(sequenceOf(classes)).source, 'g');
    this.key = this.scanning.source;
    this.sticky = new RegExp(this.key, 'y');
    const character = markOf(columns);
    this.mark = character === undefined ? undefined : { character, offset: columns.indexOf(character) };
    this.searchCost = searchCostOf(columns);
  }

  /** Finds at least every place where one of the literals starts. */
  static forStarts(literals: Alternatives, maxWidth: number): Needle {
    const width = Math.min(maxWidth, shortestLength(literals));
    return new Needle(columnsOf(literals.map((text) => text.slice(0, width))));
  }

  /** Finds something wherever one of the literals occurs, by whichever part of them is the quickest to search for. */
  static forPresence(literals: Alternatives): Needle {
    const width = Math.min(MAX_WIDTH, shortestLength(literals));
    const starts = columnsOf(literals.map((text) => text.slice(0, width)));
    const ends = columnsOf(literals.map((text) => text.slice(-width)));
    const aligned = searchCostOf(ends) <= searchCostOf(starts) ? ends : starts;
    let best = aligned;
    for (let offset = 1; offset + SKIP_WINDOW <= width; offset++) {
      if (skipCost(aligned.slice(offset)) < skipCost(best)) best = aligned.slice(offset);
    }
    return new Needle(best);
  }

  occursIn(text: string): boolean {
    const { mark, sticky, scanning } = this;
    let from = 0;
    for (let hops = 0; mark && hops < FREE_HOPS + from / MIN_BYTES_PER_HOP; hops++) {
      const start = text.indexOf(mark.character, from + mark.offset) - mark.offset;
      if (start < 0) return false;
      sticky.lastIndex = start;
      if (sticky.test(text)) return true;
      from = start + 1;
    }
    scanning.lastIndex = from;
    return scanning.test(text);
  }

  /** Adds each place in `text`, plus `offset`, to `positions`. Places may overlap. */
  collect(text: string, offset: number, positions: number[]): void {
    const { scanning } = this;
    scanning.lastIndex = 0;
    while (scanning.test(text)) {
      const start = scanning.lastIndex - this.width;
      positions.push(offset + start);
      scanning.lastIndex = start + 1;
    }
  }
}

function columnsOf(texts: Alternatives): string[] {
  return Array.from(texts[0] ?? '', (_, offset) => [...new Set(texts.map((text) => text[offset]))].join(''));
}

/** About what part of a page is this character. */
function share(character: string): number {
  const rank = BY_FREQUENCY.indexOf(character);
  return 0.08 * 0.92 ** (rank < 0 ? BY_FREQUENCY.length : rank);
}

function markOf(columns: readonly string[]): string | undefined {
  return columns.filter((column) => /^[^a-z]$/.test(column)).sort((a, b) => share(a) - share(b))[0];
}

function searchCostOf(columns: readonly string[]): number {
  const mark = markOf(columns);
  return Math.min(skipCost(columns), mark === undefined ? Infinity : 4 * share(mark));
}

function skipCost(columns: readonly string[]): number {
  const window = columns.slice(0, SKIP_WINDOW);
  const stops = [...new Set(window.join(''))].reduce((total, character) => total + share(character), 0);
  return (0.2 + stops) / window.length;
}
