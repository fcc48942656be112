import { contains, type Node, sequenceOf } from './ast.ts';

/**
 * Rewrites each `(*PRUNE)` that every match passes, which covers what adblock2privoxy writes.
 * `A(*PRUNE)B` never goes back into A once B is reached, and that is what `(?>A)B` says.
 */
export function prunesAsAtomicGroups(root: Node): Node {
  if (!contains(root, isPrune)) return root;
  const segments: Node[][] = [[]];
  for (const item of unavoidableItems(root)) {
    if (isPrune(item)) segments.push([]);
    else segments.at(-1)?.push(item);
  }
  const items = segments.flatMap((segment, index): Node[] => {
    const plain = index === segments.length - 1 || segment.every(({ kind }) => kind === 'bytes' || kind === 'anchor');
    return plain ? segment : [{ kind: 'atomic', body: sequenceOf(segment) }];
  });
  return sequenceOf(items);
}

function isPrune(node: Node): boolean {
  return node.kind === 'prune';
}

function unavoidableItems(node: Node): Node[] {
  if (node.kind === 'sequence') return node.items.flatMap(unavoidableItems);
  if (node.kind === 'repeat' && node.max === 1 && !node.lazy) {
    // `(?:(*PRUNE)A)?` is entered first and then cannot be left, so it is not optional at all.
    const items = unavoidableItems(node.body);
    if (items[0]?.kind === 'prune') return items;
  }
  return [node];
}
