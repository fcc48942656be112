import { canBeEmpty, childrenOf, contains, type Node, type RepeatNode } from './ast.ts';
import { type ByteSet, bytesMatching, LOWER_CASE, overlap, UPPER_CASE } from './byte-set.ts';

/** V8 compiles a pattern recursively along its longest path, and gives up on a very long one. */
const MAX_PATH_LENGTH = 1500;
const MAX_GROUPS = 1000;
const ASCII_LETTERS = UPPER_CASE | LOWER_CASE;
/** The bytes that the flag `i` pairs with the byte 32 above them. */
const FOLDED_UPPER = UPPER_CASE | bytesMatching(/[\xc0-\xd6\xd8-\xde]/);
const FOLDED_LOWER = FOLDED_UPPER << 32n;
const LATIN1_LETTERS = (FOLDED_UPPER | FOLDED_LOWER) ^ ASCII_LETTERS;

/**
 * The flags under which the emitted RegExp does just what PCRE does, or undefined where none would.
 * `wantedGroups` are the captures that the caller reads.
 */
export function regExpFlags(root: Node, wantedGroups: readonly number[]): string | undefined {
  if (pathLength(root) > MAX_PATH_LENGTH || groupCount(root) > MAX_GROUPS) return undefined;
  if (!new CaptureCheck(wantedGroups).fits(root)) return undefined;
  const foldsCase = (node: Node): boolean =>
    node.kind === 'reference' && node.ignoreCase && overlap(node.set, ASCII_LETTERS);
  if (!contains(root, foldsCase)) return '';
  return contains(root, isChangedByFlagI) ? undefined : 'i';
}

/** Only the flag `i` lets a back-reference ignore case, but it acts on the whole pattern and on Latin-1 too. */
function isChangedByFlagI(node: Node): boolean {
  if (node.kind === 'bytes') return !hasBothCases(node.set);
  if (node.kind !== 'reference') return false;
  return overlap(node.set, node.ignoreCase ? LATIN1_LETTERS : LATIN1_LETTERS | ASCII_LETTERS);
}

function hasBothCases(set: ByteSet): boolean {
  return (set & FOLDED_UPPER) << 32n === (set & FOLDED_LOWER);
}

function pathLength(node: Node): number {
  const lengths = childrenOf(node).map(pathLength);
  return 1 + lengths.reduce((a, b) => (node.kind === 'choice' ? Math.max(a, b) : a + b), 0);
}

function groupCount(node: Node): number {
  const own = node.kind === 'capture' || node.kind === 'atomic' ? 1 : 0;
  return childrenOf(node).reduce((sum, child) => sum + groupCount(child), own);
}

/** Walks a pattern in matching order, and finds the places where the two languages treat captures differently. */
class CaptureCheck {
  private readonly wantedGroups: readonly number[];
  /** The groups that are sure to be set at this point of the walk. */
  private readonly setGroups: number[] = [];

  constructor(wantedGroups: readonly number[]) {
    this.wantedGroups = wantedGroups;
  }

  fits(node: Node): boolean {
    switch (node.kind) {
      case 'prune':
        return false;
      case 'reference':
        // To an unset group it fails in PCRE, and matches in JavaScript.
        return this.setGroups.includes(node.group);
      case 'capture': {
        const fits = this.fits(node.body);
        this.setGroups.push(node.group);
        return fits;
      }
      case 'choice':
        return node.branches.every((branch) => this.forgetting(() => this.fits(branch)));
      case 'repeat':
        return node.min === 0 ? this.forgetting(() => this.repeatFits(node)) : this.repeatFits(node);
      case 'look':
        // JavaScript matches a lookbehind from right to left.
        if (node.behind && contains(node.body, dependsOnDirection)) return false;
        return node.negated ? this.forgetting(() => this.fits(node.body)) : this.fits(node.body);
      default:
        return childrenOf(node).every((child) => this.fits(child));
    }
  }

  private repeatFits({ body, min, max }: RepeatNode): boolean {
    if (!this.fits(body)) return false;
    if (max <= 1) return true;
    // An empty turn ends a loop in PCRE. JavaScript rejects it and looks for a longer one.
    if (min < max && canBeEmpty(body)) return false;
    // JavaScript clears the captures of a loop at each turn.
    const mayBeCleared = (node: Node): boolean =>
      node.kind === 'capture' && this.wantedGroups.includes(node.group) && !this.setGroups.includes(node.group);
    return !contains(body, mayBeCleared);
  }

  /** Runs a check on a part that may be left out, whose captures therefore prove nothing afterwards. */
  private forgetting(check: () => boolean): boolean {
    const known = this.setGroups.length;
    const fits = check();
    this.setGroups.length = known;
    return fits;
  }
}

function dependsOnDirection({ kind }: Node): boolean {
  return kind === 'capture' || kind === 'atomic';
}
