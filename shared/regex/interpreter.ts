import {
  type Anchor,
  branchesOf,
  fixedLength,
  type LookNode,
  type Node,
  type Pattern,
  type ReferenceNode,
  type RepeatNode,
} from './ast.ts';
import { type ByteSet, lowerCaseByte, members, WORD_BYTES } from './byte-set.ts';
import { Machine, type Step } from './machine.ts';
import type { Match, Matcher } from './matcher.ts';

const MATCHED: Step = () => 'matched';
const PRUNED: Step = () => 'pruned';
const WORD_TABLE = tableOf(WORD_BYTES);

const ANCHOR_TESTS: Record<Anchor, (subject: string, at: number) => boolean> = {
  start: (_, at) => at === 0,
  end: (subject, at) => at === subject.length,
  lastLineEnd: (subject, at) => at === subject.length || (at === subject.length - 1 && subject[at] === '\n'),
  lineStart: (subject, at) => at === 0 || (subject[at - 1] === '\n' && at < subject.length),
  lineEnd: (subject, at) => at === subject.length || subject[at] === '\n',
  wordBoundary: (subject, at) => holds(WORD_TABLE, subject, at - 1) !== holds(WORD_TABLE, subject, at),
  notWordBoundary: (subject, at) => holds(WORD_TABLE, subject, at - 1) === holds(WORD_TABLE, subject, at),
};

function tableOf(set: ByteSet): Uint8Array {
  const table = new Uint8Array(256);
  for (const byte of members(set)) table[byte] = 1;
  return table;
}

function holds(table: Uint8Array, subject: string, at: number): boolean {
  return at >= 0 && at < subject.length && table[subject.charCodeAt(at)] === 1;
}

/** Matches by PCRE's own rules. Much slower than a RegExp, so it runs only the patterns that no RegExp can express. */
export class Interpreter implements Matcher {
  private readonly machine = new Machine();
  private readonly tables = new Map<ByteSet, Uint8Array>();
  /** The registers that hold where each group starts and ends. */
  private readonly spans: { start: number; end: number }[];
  private readonly entry: Step;

  constructor({ root, groupCount }: Pattern) {
    const { machine } = this;
    this.spans = Array.from({ length: groupCount + 1 }, () => ({ start: machine.allocate(), end: machine.allocate() }));
    this.entry = this.compile(root, MATCHED);
  }

  search(subject: string, from: number): Match | null {
    for (let position = from; position <= subject.length; position++) {
      const match = this.matchAt(subject, position);
      if (match) return match;
    }
    return null;
  }

  matchAt(subject: string, position: number): Match | null {
    const { machine } = this;
    machine.reset(subject, position);
    const matched = machine.run(this.entry) === 'matched';
    const texts = matched && this.spans.map((_, group) => this.captured(group));
    if (texts) texts[0] = subject.slice(position, machine.position);
    // Lets go of the subject, which may be a large body.
    machine.reset('', 0);
    return texts ? Object.assign(texts, { index: position }) : null;
  }

  slotOf(group: number): number {
    return group;
  }

  private captured(group: number): string | undefined {
    const { machine } = this;
    const span = this.spans[group];
    if (!span || machine.read(span.end) < 0) return undefined;
    return machine.subject.slice(machine.read(span.start), machine.read(span.end));
  }

  /** The step that matches `node` and goes on to `next`. */
  private compile(node: Node, next: Step): Step {
    const { machine } = this;
    switch (node.kind) {
      case 'bytes': {
        const table = this.table(node.set);
        return () => (holds(table, machine.subject, machine.position++) ? next : 'failed');
      }
      case 'sequence':
        return node.items.reduceRight((rest: Step, item) => this.compile(item, rest), next);
      case 'choice':
        return this.firstOf(node.branches.map((branch) => this.compile(branch, next)));
      case 'repeat':
        return node.body.kind === 'bytes' && !node.lazy ? this.run(node, node.body.set, next) : this.loop(node, next);
      case 'capture':
        return this.capture(node.group, node.body, next);
      case 'atomic': {
        const body = this.compile(node.body, MATCHED);
        return () => {
          const outcome = machine.run(body);
          return outcome === 'matched' ? next : outcome;
        };
      }
      case 'look':
        return this.look(node, next);
      case 'reference':
        return () => (this.takeReference(node) ? next : 'failed');
      case 'anchor': {
        const test = ANCHOR_TESTS[node.anchor];
        return () => (test(machine.subject, machine.position) ? next : 'failed');
      }
      case 'prune':
        return this.firstOf([next, PRUNED]);
    }
  }

  private table(set: ByteSet): Uint8Array {
    const table = this.tables.get(set) ?? tableOf(set);
    this.tables.set(set, table);
    return table;
  }

  private firstOf(steps: readonly Step[]): Step {
    return steps.reduceRight((otherwise, step) => () => {
      this.machine.onFailure(otherwise);
      return step;
    });
  }

  /** A greedy loop over single bytes, which needs one choice point however far it runs. */
  private run({ min, max }: RepeatNode, set: ByteSet, next: Step): Step {
    const { machine } = this;
    const table = this.table(set);
    const shortestEnd = machine.allocate();
    const leave: Step = () => {
      if (machine.position > machine.read(shortestEnd)) machine.onFailure(giveBack);
      return next;
    };
    const giveBack: Step = () => {
      machine.position--;
      return leave;
    };
    return () => {
      const start = machine.position;
      while (machine.position - start < max && holds(table, machine.subject, machine.position)) machine.position++;
      if (machine.position - start < min) return 'failed';
      machine.write(shortestEnd, start + min);
      return leave;
    };
  }

  private loop({ body, min, max, lazy }: RepeatNode, next: Step): Step {
    const { machine } = this;
    const turns = machine.allocate();
    const turnStart = machine.allocate();
    const turn: Step = () => {
      machine.write(turns, machine.read(turns) + 1);
      machine.write(turnStart, machine.position);
      return bodyStep;
    };
    const turnOrLeave = this.firstOf(lazy ? [next, turn] : [turn, next]);
    const decide: Step = () => {
      const done = machine.read(turns);
      if (done < min) return turn;
      const stuck = max === Infinity && done > 0 && machine.position === machine.read(turnStart);
      return done === max || stuck ? next : turnOrLeave;
    };
    const bodyStep = this.compile(body, decide);
    return () => {
      machine.write(turns, 0);
      return decide;
    };
  }

  private capture(group: number, body: Node, next: Step): Step {
    const { machine } = this;
    // Each group of the pattern has a span.
    const span = this.spans[group] as { start: number; end: number };
    // The former capture stays readable until the group closes.
    const opened = machine.allocate();
    const bodyStep = this.compile(body, () => {
      machine.write(span.start, machine.read(opened));
      machine.write(span.end, machine.position);
      return next;
    });
    return () => {
      machine.write(opened, machine.position);
      return bodyStep;
    };
  }

  private look({ body, behind, negated }: LookNode, next: Step): Step {
    const { machine } = this;
    const test = behind
      ? this.firstOf(branchesOf(body).map((branch) => this.behind(branch)))
      : this.compile(body, MATCHED);
    return () => {
      const { position } = machine;
      const outcome = machine.run(test);
      machine.position = position;
      if (negated) return outcome === 'matched' ? 'failed' : next;
      return outcome === 'matched' ? next : outcome;
    };
  }

  private behind(branch: Node): Step {
    const length = fixedLength(branch);
    const step = this.compile(branch, MATCHED);
    return () => {
      this.machine.position -= length;
      return this.machine.position < 0 ? 'failed' : step;
    };
  }

  private takeReference({ group, ignoreCase }: ReferenceNode): boolean {
    const { machine } = this;
    const text = this.captured(group);
    if (text === undefined) return false;
    for (let index = 0; index < text.length; index++) {
      const expected = text.charCodeAt(index);
      const actual = machine.subject.charCodeAt(machine.position++);
      if (ignoreCase ? lowerCaseByte(expected) !== lowerCaseByte(actual) : expected !== actual) return false;
    }
    return true;
  }
}
