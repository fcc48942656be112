import { type ByteSet, byteRange, lowerCaseByte, NO_BYTES, withBothCases } from './byte-set.ts';

/** One byte out of a set. The parser has applied every option, so case and the dot need no more thought. */
export interface BytesNode {
  readonly kind: 'bytes';
  readonly set: ByteSet;
  /** The character in ASCII lower case, where the node was written as a single one. */
  readonly literal: string | undefined;
}

export interface RepeatNode {
  readonly kind: 'repeat';
  readonly body: Node;
  readonly min: number;
  readonly max: number;
  readonly lazy: boolean;
}

export interface LookNode {
  readonly kind: 'look';
  readonly body: Node;
  readonly behind: boolean;
  readonly negated: boolean;
}

export interface ReferenceNode {
  readonly kind: 'reference';
  /** Filled in last for a name, which may stand before its group. */
  group: number;
  readonly ignoreCase: boolean;
  /** The bytes that the group can hold, and how many at most. Also filled in last. */
  set: ByteSet;
  maxLength: number;
}

export type Anchor = 'start' | 'end' | 'lastLineEnd' | 'lineStart' | 'lineEnd' | 'wordBoundary' | 'notWordBoundary';

export type Node =
  | BytesNode
  | RepeatNode
  | LookNode
  | ReferenceNode
  | { readonly kind: 'sequence'; readonly items: readonly Node[] }
  | { readonly kind: 'choice'; readonly branches: readonly Node[] }
  | { readonly kind: 'capture'; readonly group: number; readonly body: Node }
  | { readonly kind: 'atomic'; readonly body: Node }
  | { readonly kind: 'anchor'; readonly anchor: Anchor }
  | { readonly kind: 'prune' };

export interface Pattern {
  readonly root: Node;
  readonly groupCount: number;
}

export function bytesNode(set: ByteSet): BytesNode {
  return { kind: 'bytes', set, literal: undefined };
}

function literalNodes(ignoreCase: boolean): BytesNode[] {
  return Array.from({ length: 256 }, (_, byte) => {
    const set = byteRange(byte, byte);
    return {
      kind: 'bytes',
      set: ignoreCase ? withBothCases(set) : set,
      literal: String.fromCharCode(lowerCaseByte(byte)),
    };
  });
}

// Most of any pattern is plain characters, so their nodes are made once.
const EXACT_LITERALS = literalNodes(false);
const CASELESS_LITERALS = literalNodes(true);

export function literalNode(byte: number, ignoreCase: boolean): BytesNode {
  // Both tables have an entry for each byte.
  return (ignoreCase ? CASELESS_LITERALS : EXACT_LITERALS)[byte] as BytesNode;
}

export function sequenceOf(items: readonly Node[]): Node {
  const [first] = items;
  return first && items.length === 1 ? first : { kind: 'sequence', items };
}

export function choiceOf(branches: readonly Node[]): Node {
  const [first] = branches;
  return first && branches.length === 1 ? first : { kind: 'choice', branches };
}

export function childrenOf(node: Node): readonly Node[] {
  if (node.kind === 'sequence') return node.items;
  if (node.kind === 'choice') return node.branches;
  return 'body' in node ? [node.body] : [];
}

/** Whether the node, or any node inside it, passes the test. */
export function contains(node: Node, test: (inner: Node) => boolean): boolean {
  return test(node) || childrenOf(node).some((child) => contains(child, test));
}

/** Whether the node may match without taking a byte. */
export function canBeEmpty(node: Node): boolean {
  switch (node.kind) {
    case 'bytes':
      return false;
    case 'sequence':
      return node.items.every(canBeEmpty);
    case 'choice':
      return node.branches.some(canBeEmpty);
    case 'repeat':
      return node.min === 0 || canBeEmpty(node.body);
    case 'capture':
    case 'atomic':
      return canBeEmpty(node.body);
    default:
      return true;
  }
}

/** How many bytes every match of the node takes, or NaN where that varies. */
export function fixedLength(node: Node): number {
  switch (node.kind) {
    case 'bytes':
      return 1;
    case 'sequence':
      return node.items.reduce((sum, item) => sum + fixedLength(item), 0);
    case 'choice':
      return node.branches.map(fixedLength).reduce((a, b) => (a === b ? a : Number.NaN));
    case 'repeat':
      return node.min === node.max ? node.min * fixedLength(node.body) : Number.NaN;
    case 'capture':
    case 'atomic':
      return fixedLength(node.body);
    case 'reference':
      return Number.NaN;
    default:
      return 0;
  }
}

/** The alternatives of a node: itself alone unless it is a choice. */
export function branchesOf(node: Node): readonly Node[] {
  return node.kind === 'choice' ? node.branches : [node];
}

/** Every byte that a match of the node may take. */
export function bytesTaken(node: Node): ByteSet {
  if (node.kind === 'bytes' || node.kind === 'reference') return node.set;
  if (node.kind === 'look') return NO_BYTES;
  return childrenOf(node).reduce((set, child) => set | bytesTaken(child), NO_BYTES);
}

/** The most bytes that a match of the node may take. */
export function maxLength(node: Node): number {
  switch (node.kind) {
    case 'bytes':
      return 1;
    case 'reference':
      return node.maxLength;
    case 'look':
      return 0;
    case 'choice':
      return node.branches.reduce((most, branch) => Math.max(most, maxLength(branch)), 0);
    case 'repeat':
      // Zero times Infinity is no bytes.
      return node.max * maxLength(node.body) || 0;
    default:
      return childrenOf(node).reduce((sum, child) => sum + maxLength(child), 0);
  }
}

/** The nodes that every match passes in turn, looking through plain and capturing groups. */
export function spineOf(node: Node): Node[] {
  return node.kind === 'sequence' || node.kind === 'capture' ? childrenOf(node).flatMap(spineOf) : [node];
}
