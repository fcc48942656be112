// The entry of the slow lane's threads.
import { lowerThreadPriority } from '../base/thread-priority.ts';
import type { Task } from './tasks.ts';
import { handOver, prepare } from './work.ts';

lowerThreadPriority(10);

/** Gives a list of one Answer. */
export default function run(task: Task): unknown {
  return handOver([prepare(task)?.() ?? 'send the jobs']);
}
