import type { BytesNode, Node, RepeatNode } from './ast.ts';
import { lowerCaseByte, members } from './byte-set.ts';

/** Texts in ASCII lower case, of which at least one occurs. */
export type Alternatives = readonly string[];

/** What is known about the text that a node matches. */
interface Texts {
  /** The match is one of `starts`, whole. */
  readonly exact: boolean;
  readonly starts: Alternatives;
  readonly ends: Alternatives;
  /** Required somewhere, besides the start and the end. */
  readonly inside: readonly Alternatives[];
  /** For an optional node: how it ends where it is not left out. */
  readonly optionalEnds?: Alternatives;
}

/** Joining stops here: each alternative is one more entry in an index, or one more search. */
const MAX_JOINED = 16;
const MAX_JOINED_LENGTH = 256;
const MAX_CLASS_SIZE = 4;
const NOTHING: Alternatives = [''];
const UNKNOWN: Texts = { exact: false, starts: NOTHING, ends: NOTHING, inside: [] };
const EMPTY = exactly(NOTHING);

/** Sets of lower-case texts such that every match contains a member of each set. */
export function requiredLiterals(root: Node): Alternatives[] {
  return requirements(textsOf(root));
}

/** Lower-case texts of which every match starts with one; none where that is not known. */
export function leadingLiterals(root: Node): Alternatives {
  const { starts } = textsOf(root);
  return starts.includes('') ? [] : starts;
}

export function shortestLength(alternatives: Alternatives): number {
  return alternatives.reduce((least, text) => Math.min(least, text.length), Infinity);
}

function requirements({ exact, starts, inside, ends }: Texts): Alternatives[] {
  return (exact ? [starts] : [starts, ...inside, ends]).filter((texts) => !texts.includes(''));
}

function exactly(texts: Alternatives): Texts {
  return { exact: true, starts: texts, ends: texts, inside: [] };
}

function textsOf(node: Node): Texts {
  switch (node.kind) {
    case 'bytes':
      return textsOfBytes(node);
    case 'sequence':
      return textsOfSequence(node.items);
    case 'choice':
      return textsOfChoice(node.branches.map(textsOf));
    case 'repeat':
      return textsOfRepeat(node);
    case 'capture':
    case 'atomic':
      return textsOf(node.body);
    case 'reference':
      return UNKNOWN;
    default:
      return EMPTY;
  }
}

function textsOfBytes({ set, literal }: BytesNode): Texts {
  if (literal !== undefined) return exactly([literal]);
  const bytes = members(set, 2 * MAX_CLASS_SIZE + 1);
  if (bytes.length === 0 || bytes.length > 2 * MAX_CLASS_SIZE) return UNKNOWN;
  const characters = distinct(bytes.map((byte) => String.fromCharCode(lowerCaseByte(byte))));
  return characters.length > MAX_CLASS_SIZE ? UNKNOWN : exactly(characters);
}

function textsOfSequence(items: readonly Node[]): Texts {
  const closed: Alternatives[] = [];
  let open = NOTHING;
  for (const part of partsOf(items)) {
    if (worthJoining(open, part.starts)) {
      open = join(open, part.starts);
    } else {
      closed.push(open);
      open = part.starts;
    }
    if (!part.exact) {
      closed.push(open, ...part.inside);
      open = part.optionalEnds ? commonEnd([...open, ...part.optionalEnds]) : part.ends;
    }
  }
  const [starts, ...inside] = closed;
  return starts ? { exact: false, starts, ends: open, inside } : exactly(open);
}

/** The texts of each item, with runs of plain characters taken as one. */
function partsOf(items: readonly Node[]): Texts[] {
  const parts: Texts[] = [];
  let run = '';
  for (const item of items) {
    if (item.kind === 'bytes' && item.literal !== undefined) {
      run += item.literal;
      continue;
    }
    if (run !== '') parts.push(exactly([run]));
    run = '';
    parts.push(textsOf(item));
  }
  if (run !== '') parts.push(exactly([run]));
  return parts;
}

function textsOfChoice(branches: readonly Texts[]): Texts {
  const starts = union(branches.map((branch) => branch.starts));
  if (branches.every((branch) => branch.exact)) return exactly(starts);
  const ends = union(branches.map((branch) => branch.ends));
  const best = union(branches.map((branch) => requirements(branch).reduce(longer, NOTHING)));
  const addsSomething = shortestLength(best) > Math.max(shortestLength(starts), shortestLength(ends));
  return { exact: false, starts: orNothing(starts), ends: orNothing(ends), inside: addsSomething ? [best] : [] };
}

function textsOfRepeat({ body, min, max }: RepeatNode): Texts {
  if (min === 0 && max > 1) return UNKNOWN;
  const texts = textsOf(body);
  if (min === 0) {
    return texts.exact ? exactly(distinct([...texts.starts, ''])) : { ...UNKNOWN, optionalEnds: texts.ends };
  }
  return max === 1 ? texts : { exact: false, starts: texts.starts, ends: texts.ends, inside: texts.inside };
}

function worthJoining(heads: Alternatives, tails: Alternatives): boolean {
  if (heads === NOTHING) return true;
  if (shortestLength(heads) > MAX_JOINED_LENGTH) return false;
  if (heads.length * tails.length <= MAX_JOINED) return true;
  return Math.min(heads.length, tails.length) === 1 && heads.length * tails.length <= MAX_JOINED ** 2;
}

/** The text that all of them end in: `/(.*\/)?ads` has a slash before `ads` either way. */
function commonEnd(texts: Alternatives): Alternatives {
  let end = (texts[0] ?? '').slice(-MAX_JOINED_LENGTH);
  while (!texts.every((text) => text.endsWith(end))) end = end.slice(1);
  return [end];
}

function join(heads: Alternatives, tails: Alternatives): Alternatives {
  if (heads === NOTHING) return tails;
  if (tails === NOTHING) return heads;
  const joined: string[] = [];
  for (const head of heads) {
    for (const tail of tails) joined.push(head + tail);
  }
  return heads.length === 1 || tails.length === 1 ? joined : distinct(joined);
}

function longer(a: Alternatives, b: Alternatives): Alternatives {
  return shortestLength(b) > shortestLength(a) ? b : a;
}

function orNothing(texts: Alternatives): Alternatives {
  return texts.includes('') ? NOTHING : texts;
}

function union(lists: readonly Alternatives[]): Alternatives {
  const all = new Set<string>();
  for (const texts of lists) {
    for (const text of texts) all.add(text);
  }
  return [...all];
}

function distinct(texts: Alternatives): Alternatives {
  return texts.length < 2 ? texts : [...new Set(texts)];
}
