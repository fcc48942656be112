import { bytesTaken, maxLength, type Node, type ReferenceNode } from './ast.ts';
import { ALL_BYTES, withBothCases } from './byte-set.ts';
import { RegexError } from './error.ts';

/** Numbers the capturing groups of a pattern as they are parsed, and ties back-references to them. */
export class Groups {
  count = 0;
  private readonly bodies: Node[] = [];
  private readonly numbers = new Map<string, number>();
  private readonly references: { node: ReferenceNode; target: string }[] = [];

  open(name: string | undefined): number {
    this.count++;
    if (name === undefined) return this.count;
    if (this.numbers.has(name)) throw new RegexError(`two groups are named "${name}"`);
    this.numbers.set(name, this.count);
    return this.count;
  }

  close(group: number, body: Node): Node {
    this.bodies[group] = body;
    return { kind: 'capture', group, body };
  }

  /** `target` is a group's name or number. */
  reference(target: string, ignoreCase: boolean): Node {
    const node: ReferenceNode = { kind: 'reference', group: 0, ignoreCase, set: ALL_BYTES, maxLength: Infinity };
    this.references.push({ node, target });
    return node;
  }

  resolveReferences(): void {
    const contents: Pick<ReferenceNode, 'set' | 'maxLength'>[] = [];
    for (const { node, target } of this.references) {
      node.group = this.numbers.get(target) ?? Number(target);
      const body = this.bodies[node.group];
      if (!body) throw new RegexError(`a back-reference names group "${target}", which does not exist`);
      const content = contents[node.group] ?? { set: bytesTaken(body), maxLength: maxLength(body) };
      contents[node.group] = content;
      node.set = node.ignoreCase ? withBothCases(content.set) : content.set;
      node.maxLength = content.maxLength;
    }
  }
}
