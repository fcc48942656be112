// The entry of the quick lane's threads.
import { Slicer } from './slicer.ts';
import type { QuickAnswer, Task } from './tasks.ts';
import { handOver, prepare } from './work.ts';

const slicer = new Slicer<QuickAnswer>({ usual: 30, suspect: 4 });

/** Gives a QuickAnswer for each task. */
export default function run(tasks: readonly Task[]): unknown {
  const pieces = tasks.map((task) => ({
    kind: `${task.filterIds} ${task.variables.host}`,
    work: prepare(task) ?? ((): QuickAnswer => 'send the jobs'),
  }));
  return handOver(slicer.run(pieces).map((answer) => answer ?? 'too slow'));
}
