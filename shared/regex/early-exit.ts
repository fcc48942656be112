import { bytesNode, bytesTaken, choiceOf, literalNode, maxLength, type Node, sequenceOf, spineOf } from './ast.ts';
import { byteRange, overlap } from './byte-set.ts';
import { type Alternatives, leadingLiterals, shortestLength } from './literals.ts';

const TAG_END = byteRange(0x3e, 0x3e);
const MIN_LITERAL_LENGTH = 4;
const MAX_ALTERNATIVES = 16;

/**
 * `<img\s+[^>]*[^>]*?width=88` tries every way to share a tag among its loops before it gives up.
 * A lookahead for the text after the loops rejects most tags in one pass, and changes no match.
 */
export function withEarlyExit(root: Node): Node {
  const exit = earlyExitOf(root);
  return exit
    ? sequenceOf([...exit.items.slice(0, exit.index), exit.lookahead, ...exit.items.slice(exit.index)])
    : root;
}

/** Whether the pattern gives up on a tag so quickly that searching the whole body first would not pay. */
export function hasEarlyExit(root: Node): boolean {
  return earlyExitOf(root) !== undefined;
}

function earlyExitOf(root: Node): { items: readonly Node[]; index: number; lookahead: Node } | undefined {
  if (root.kind !== 'sequence' || root.items[0]?.kind !== 'bytes' || root.items[0].literal !== '<') return undefined;
  const index = root.items.findIndex(({ kind }) => kind !== 'bytes');
  if (index < 0) return undefined;
  const spine = root.items.slice(index).flatMap(spineOf);
  const tagEnd = spine.findIndex((node) => overlap(bytesTaken(node), TAG_END));
  const inTag = tagEnd < 0 ? spine : spine.slice(0, tagEnd);
  const loops = inTag.flatMap((node, at) => (maxLength(node) === Infinity ? [at] : []));
  // Any loop will do but the first, before which there is nothing to save.
  for (const loop of loops.slice(1, 8)) {
    const literals = leadingLiterals(sequenceOf(inTag.slice(loop + 1)));
    if (literals.length === 0 || literals.length > MAX_ALTERNATIVES) continue;
    if (shortestLength(literals) < MIN_LITERAL_LENGTH) continue;
    const skipped = bytesNode(bytesTaken(sequenceOf(inTag.slice(0, loop + 1))));
    const body = sequenceOf([{ kind: 'repeat', body: skipped, min: 0, max: Infinity, lazy: true }, oneOf(literals)]);
    return { items: root.items, index, lookahead: { kind: 'look', behind: false, negated: false, body } };
  }
  return undefined;
}

/** Accepts at least each of the texts, by one class for each offset, which V8 tests several bytes at a time. */
function oneOf(literals: Alternatives): Node {
  const columns = Array.from({ length: shortestLength(literals) }, (_, offset) =>
    bytesNode(bytesTaken(choiceOf(literals.map((text) => literalNode(text.charCodeAt(offset), true))))),
  );
  return sequenceOf(columns);
}
