import { type Anchor, type BytesNode, canBeEmpty, type Node, type RepeatNode } from './ast.ts';
import { type ByteSet, byteRange, complement, members, overlap } from './byte-set.ts';

/** The source of a RegExp that needs none of the flags `m`, `s` and `u`. */
interface Translation {
  readonly source: string;
  /** The RegExp's group for each PCRE group; they differ because an atomic group takes a number too. */
  readonly groups: readonly number[];
}

const ANCHORS: Record<Anchor, string> = {
  start: '^',
  end: '$',
  lastLineEnd: '(?=\\n?$)',
  lineStart: '(?:^|(?<=\\n)(?!$))',
  lineEnd: '(?![^\\n])',
  wordBoundary: '\\b',
  notWordBoundary: '\\B',
};
const LAST_BYTE = byteRange(0xff, 0xff);

/** Writes a tree as JavaScript. `regExpFlags` says whether the result means the same. */
export function emit(root: Node): Translation {
  const emitter = new Emitter();
  return { source: emitter.write(root), groups: emitter.groups };
}

class Emitter {
  readonly groups = [0];
  private groupCount = 0;

  write(node: Node): string {
    switch (node.kind) {
      case 'bytes':
        return writeBytes(node);
      case 'sequence':
        return node.items.map((item) => this.write(item)).join('');
      case 'choice':
        return `(?:${node.branches.map((branch) => this.write(branch)).join('|')})`;
      case 'repeat':
        return this.repeat(node);
      case 'capture':
        this.groups[node.group] = ++this.groupCount;
        return `(${this.write(node.body)})`;
      case 'atomic': {
        // A lookahead is never re-entered, and the reference then steps over what it matched.
        const group = ++this.groupCount;
        return `(?=(${this.write(node.body)}))(?:\\${group})`;
      }
      case 'look':
        return `(?${node.behind ? '<' : ''}${node.negated ? '!' : '='}${this.write(node.body)})`;
      case 'reference':
        return `(?:\\${this.groups[node.group]})`;
      case 'anchor':
        return ANCHORS[node.anchor];
      case 'prune':
        throw new Error('(*PRUNE) has no RegExp form in this place');
    }
  }

  private repeat({ body, min, max, lazy }: RepeatNode): string {
    const inner = this.write(body);
    // JavaScript's "?" refuses an empty match of its body, and PCRE's does not.
    if (min === 0 && max === 1 && canBeEmpty(body)) return lazy ? `(?:|${inner})` : `(?:${inner}|)`;
    const atom = body.kind === 'bytes' ? inner : `(?:${inner})`;
    return `${atom}{${min},${max === Infinity ? '' : max}}${lazy ? '?' : ''}`;
  }
}

const writtenBytes = new WeakMap<BytesNode, string>();

function writeBytes(node: BytesNode): string {
  let text = writtenBytes.get(node);
  if (text === undefined) {
    text = overlap(node.set, LAST_BYTE) ? `[^${writeRanges(complement(node.set))}]` : `[${writeRanges(node.set)}]`;
    writtenBytes.set(node, text);
  }
  return text;
}

function writeRanges(set: ByteSet): string {
  const lasts = members(set & ~(set >> 1n));
  const ranges = members(set & ~(set << 1n)).map((first, index) => {
    const last = lasts[index] ?? first;
    return first === last ? writeByte(first) : `${writeByte(first)}-${writeByte(last)}`;
  });
  return ranges.join('');
}

function writeByte(byte: number): string {
  const character = String.fromCharCode(byte);
  return /\w/.test(character) ? character : `\\x${byte.toString(16).padStart(2, '0')}`;
}
