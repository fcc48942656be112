import { bytesNode, contains, type Node, sequenceOf } from './ast.ts';
import type { ByteSet } from './byte-set.ts';
import { emit } from './emit.ts';
import type { Match, Matcher } from './matcher.ts';

/** Runs a pattern as a RegExp. V8 compiles each of the two only when it is first used. */
export class NativeMatcher implements Matcher {
  private readonly sticky: RegExp;
  private readonly scanning: RegExp;
  private readonly skipsInsideRuns: boolean;
  private readonly groups: readonly number[];

  constructor(root: Node, flags: string) {
    const { source, groups } = emit(root);
    this.groups = groups;
    this.sticky = new RegExp(source, `${flags}y`);
    // Where `.*x` failed at the start of a line, it fails all along that line. Trying anyway takes quadratic time.
    const run = contains(root, ({ kind }) => kind === 'reference') ? undefined : leadingRun(root);
    this.skipsInsideRuns = run !== undefined;
    this.scanning = new RegExp(run === undefined ? source : emit(notAfter(run, root)).source, `${flags}g`);
  }

  search(subject: string, from: number): Match | null {
    const atOnce = this.skipsInsideRuns && from > 0 ? this.matchAt(subject, from) : null;
    if (atOnce) return atOnce;
    this.scanning.lastIndex = from;
    return this.scanning.exec(subject);
  }

  matchAt(subject: string, position: number): Match | null {
    this.sticky.lastIndex = position;
    return this.sticky.exec(subject);
  }

  slotOf(group: number): number {
    return this.groups[group] ?? 0;
  }
}

/** The bytes of an endless loop with which every match starts. */
function leadingRun(node: Node | undefined): ByteSet | undefined {
  if (node?.kind === 'sequence') return leadingRun(node.items[0]);
  if (node?.kind === 'capture') return leadingRun(node.body);
  if (node?.kind !== 'repeat') return undefined;
  if (node.body.kind === 'bytes') return node.max === Infinity ? node.body.set : undefined;
  return node.min > 0 ? leadingRun(node.body) : undefined;
}

function notAfter(set: ByteSet, root: Node): Node {
  return sequenceOf([{ kind: 'look', behind: true, negated: true, body: bytesNode(set) }, root]);
}
