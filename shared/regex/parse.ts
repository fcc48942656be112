import {
  type Anchor,
  branchesOf,
  bytesNode,
  choiceOf,
  fixedLength,
  literalNode,
  type Node,
  type Pattern,
  sequenceOf,
} from './ast.ts';
import { ALL_BYTES, complement, LINE_FEED, NO_BYTES } from './byte-set.ts';
import { RegexError, unsupported } from './error.ts';
import { Groups } from './groups.ts';
import { type PcreOptions, withOptionLetters } from './options.ts';
import { readClass } from './parse-class.ts';
import { readEscape, VERTICAL_SPACE } from './parse-escape.ts';
import { Scanner } from './scanner.ts';

const MAX_PATTERN_LENGTH = 262_144;
/** Keeps every recursive walk of the tree far from the end of the stack. */
const MAX_NESTING = 100;
const MAX_COUNT = 65_535;

const ANY_BYTE = bytesNode(ALL_BYTES);
const NOT_LINE_FEED = bytesNode(complement(LINE_FEED));
const LINE_BREAK: Node = {
  kind: 'atomic',
  body: choiceOf([sequenceOf([literalNode(13, false), literalNode(10, false)]), bytesNode(VERTICAL_SPACE)]),
};
const ESCAPED_NODES = new Map<string, Node>([
  ['A', anchor('start')],
  ['z', anchor('end')],
  ['Z', anchor('lastLineEnd')],
  ['b', anchor('wordBoundary')],
  ['B', anchor('notWordBoundary')],
  ['C', ANY_BYTE],
  ['N', NOT_LINE_FEED],
  ['R', LINE_BREAK],
]);
const UNSUPPORTED_ESCAPES = new Map([
  ['G', 'the anchor'],
  ['K', 'the match reset'],
  ['X', 'the grapheme cluster'],
]);
const COUNT = /\{(\d+)(,(\d*))?\}/y;

function anchor(name: Anchor): Node {
  return { kind: 'anchor', anchor: name };
}

/** Parses a pattern of bytes as PCRE does outside its UTF mode. */
export function parsePattern(source: string, options: PcreOptions): Pattern {
  if (source.length > MAX_PATTERN_LENGTH) {
    throw new RegexError(`the pattern is longer than ${MAX_PATTERN_LENGTH} bytes`);
  }
  if (/[\u0100-\uffff]/.test(source)) throw new RegexError('the pattern holds a character that is not a byte');
  return new Parser(source, options).parse();
}

class Parser {
  private readonly scanner: Scanner;
  private options: PcreOptions;
  private depth = 0;
  private readonly groups = new Groups();

  constructor(source: string, options: PcreOptions) {
    this.scanner = new Scanner(source);
    this.options = options;
  }

  parse(): Pattern {
    const root = choiceOf(this.branches());
    if (!this.scanner.done) throw new RegexError('a ")" has no opening "("');
    this.groups.resolveReferences();
    return { root, groupCount: this.groups.count };
  }

  private branches(): Node[] {
    const branches = [this.sequence()];
    while (this.scanner.take('|')) branches.push(this.sequence());
    return branches;
  }

  private sequence(): Node {
    const { scanner } = this;
    const items: Node[] = [];
    this.skipIgnored();
    while (!scanner.done && (scanner.quoting || (scanner.peek() !== '|' && scanner.peek() !== ')'))) {
      const atom = this.atom();
      this.skipIgnored();
      // A quantifier after something that cannot be repeated is met, and refused, as the next atom.
      if (atom) items.push(atom.kind === 'anchor' || atom.kind === 'prune' ? atom : this.quantified(atom));
    }
    return sequenceOf(items);
  }

  /** Steps over quote marks, comments and, in extended mode, white space. */
  private skipIgnored(): void {
    const { scanner } = this;
    for (;;) {
      scanner.skipQuoteMarks();
      if (scanner.quoting) return;
      if (this.options.extended && scanner.match(/[\t-\r ]+|#[^\n]*/y)) continue;
      if (scanner.peek() !== '(' || !scanner.take('(?#')) return;
      if (!scanner.match(/[^)]*\)/y)) throw new RegexError('a comment "(?#" has no closing ")"');
    }
  }

  private quantified(body: Node): Node {
    const { scanner } = this;
    const bounds = this.bounds();
    if (!bounds) return body;
    this.skipIgnored();
    const possessive = !scanner.quoting && scanner.take('+');
    const inverted = !possessive && !scanner.quoting && scanner.take('?');
    this.skipIgnored();
    const lazy = !possessive && inverted !== Boolean(this.options.ungreedy);
    const repeat: Node = { kind: 'repeat', body, min: bounds[0], max: bounds[1], lazy };
    return possessive ? { kind: 'atomic', body: repeat } : repeat;
  }

  private bounds(): [min: number, max: number] | undefined {
    const { scanner } = this;
    const character = scanner.quoting ? '' : scanner.peek();
    if (character === '{') return this.count();
    if (character !== '*' && character !== '+' && character !== '?') return undefined;
    scanner.next();
    return [character === '+' ? 1 : 0, character === '?' ? 1 : Infinity];
  }

  private count(): [min: number, max: number] | undefined {
    const found = this.scanner.match(COUNT);
    if (!found) return undefined;
    const [text, first, comma, second] = found;
    const min = Number(first);
    const last = second ? Number(second) : min;
    if (Math.max(min, last) > MAX_COUNT) throw new RegexError(`the count "${text}" is larger than ${MAX_COUNT}`);
    if (last < min) throw new RegexError(`the count "${text}" is out of order`);
    return [min, comma && !second ? Infinity : last];
  }

  /** Gives nothing for an option setting such as `(?i)`. */
  private atom(): Node | undefined {
    const { scanner, options } = this;
    const start = scanner.position;
    if (this.bounds()) throw new RegexError(`"${scanner.text.slice(start, scanner.position)}" has nothing to repeat`);
    const character = scanner.next();
    switch (scanner.quoting ? '' : character) {
      case '(':
        return this.parenthesis();
      case '[':
        return bytesNode(readClass(scanner, Boolean(options.ignoreCase)));
      case '\\':
        return this.escape();
      case '.':
        return options.dotAll ? ANY_BYTE : NOT_LINE_FEED;
      case '^':
        return anchor(options.multiline ? 'lineStart' : 'start');
      case '$':
        return anchor(options.multiline ? 'lineEnd' : 'lastLineEnd');
      default:
        return literalNode(character.charCodeAt(0), Boolean(options.ignoreCase));
    }
  }

  private escape(): Node {
    const { scanner } = this;
    const letter = scanner.peek();
    const construct = UNSUPPORTED_ESCAPES.get(letter);
    if (construct) throw unsupported(construct, `\\${letter}`);
    const node = ESCAPED_NODES.get(letter);
    if (node) {
      scanner.next();
      return node;
    }
    if (letter === 'g' || letter === 'k') return this.spelledReference();
    if (letter >= '1' && letter <= '9') {
      const start = scanner.position;
      const number = Number(scanner.match(/\d+/y)?.[0]);
      if (number < 8 || number <= this.groups.count) return this.reference(String(number));
      scanner.position = start;
    }
    const value = readEscape(scanner);
    return typeof value === 'number' ? literalNode(value, Boolean(this.options.ignoreCase)) : bytesNode(value);
  }

  private spelledReference(): Node {
    const call = this.scanner.match(/g[<'][\w+-]*[>']?/y);
    if (call) throw unsupported('recursion', `\\${call[0]}`);
    const found = this.scanner.match(/g(-?\d+)|[gk]\{(-?\w+)\}|k<(\w+)>|k'(\w+)'/y);
    if (!found) throw new RegexError(`"\\${this.scanner.peek()}" must be followed by the name or number of a group`);
    const target = found.slice(1).join('');
    return this.reference(/^-\d+$/.test(target) ? String(this.groups.count + 1 + Number(target)) : target);
  }

  private reference(target: string): Node {
    return this.groups.reference(target, Boolean(this.options.ignoreCase));
  }

  private parenthesis(): Node | undefined {
    const { scanner } = this;
    if (scanner.take('?')) return this.extension();
    if (scanner.take('*PRUNE)')) return { kind: 'prune' };
    const verb = scanner.match(/\*[A-Za-z:][^)]{0,32}\)?/y)?.[0];
    if (verb === undefined) return this.capture();
    if (verb === '*F)' || verb === '*FAIL)') return bytesNode(NO_BYTES);
    throw unsupported('the verb', `(${verb}`);
  }

  /** Whatever starts with `(?`. */
  private extension(): Node | undefined {
    const { scanner } = this;
    if (scanner.take('>')) return { kind: 'atomic', body: this.group() };
    const look = scanner.match(/(<?)([=!])/y);
    if (look) return this.look(look[1] === '<', look[2] === '!');
    const setting = scanner.match(/([imsxUX]*)(?:-([imsxUX-]*))?([:)])/y);
    if (setting) {
      const [, on = '', off = '', end] = setting;
      const options = withOptionLetters(withOptionLetters(this.options, on, true), off, false);
      if (end === ':') return this.group(options);
      this.options = options;
      return undefined;
    }
    const name = scanner.match(/P?<([A-Za-z_]\w*)>|'([A-Za-z_]\w*)'/y);
    if (name) return this.capture(name.slice(1).join(''));
    const target = scanner.match(/P=(\w+)\)/y)?.[1];
    if (target) return this.reference(target);
    throw this.unknownExtension();
  }

  private unknownExtension(): RegexError {
    const { scanner } = this;
    const call = scanner.match(/(R|[+-]?\d+|&\w+|P>\w+)\)/y);
    if (call) return unsupported('recursion', `(?${call[0]}`);
    if (scanner.take('(')) return unsupported('the conditional group', '(?(');
    if (scanner.take('|')) return unsupported('the branch reset group', '(?|');
    return unsupported('the group', `(?${scanner.peek()}`);
  }

  private capture(name?: string): Node {
    const group = this.groups.open(name);
    return this.groups.close(group, this.group());
  }

  private look(behind: boolean, negated: boolean): Node {
    const body = this.group();
    if (behind && branchesOf(body).map(fixedLength).some(Number.isNaN)) {
      throw new RegexError('a lookbehind must have a fixed length');
    }
    return { kind: 'look', body, behind, negated };
  }

  /** Reads up to the closing parenthesis, where options set inside end. */
  private group(options = this.options): Node {
    if (++this.depth > MAX_NESTING) throw new RegexError(`groups are nested more than ${MAX_NESTING} deep`);
    const outer = this.options;
    this.options = options;
    const body = choiceOf(this.branches());
    if (!this.scanner.take(')')) throw new RegexError('a "(" has no closing ")"');
    this.options = outer;
    this.depth--;
    // In a group these may be repeated.
    return body.kind === 'anchor' || body.kind === 'prune' ? { kind: 'sequence', items: [body] } : body;
  }
}
