// The entry of the slow lane's threads.
import { lowerThreadPriority } from '../thread-priority.ts';
import type { Task } from './tasks.ts';

// This comes first, since loading the rest is work too.
lowerThreadPriority(10);
const { handOver, prepare } = await import('./work.ts');

/** Gives a list of one Answer. */
export default function run(task: Task): unknown {
  return handOver([prepare(task)?.() ?? 'send the jobs']);
}
