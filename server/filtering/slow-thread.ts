// The entry of the slow lanes' threads.
import { causeOf } from '../base/system-error.ts';
import { lowerThreadPriority } from '../base/thread-priority.ts';
import { withinTime } from '../base/time-limit.ts';
import type { SlowAnswer, SlowTask } from './tasks.ts';
import { handOver, prepare } from './work.ts';

lowerThreadPriority(10);

/** When this thread last finished compiling jobs. */
let preparedAt = 0;

/** A job that runs out of time is stopped inside the thread, which keeps all that it has compiled. */
function answer(task: SlowTask): SlowAnswer {
  let job: number | undefined;
  const work = prepare(task, (index) => {
    job = index;
  });
  if (!work) return 'send the jobs';
  if (task.sources) preparedAt = Date.now();
  // Time in the queue counts, or a flood of runaways would make the queue grow without bound. Compiling does not.
  const left = Math.max(task.queuedAt, preparedAt) + task.milliseconds - Date.now();
  try {
    return (left > 0 ? withinTime(left, work) : undefined) ?? { job, cause: undefined };
  } catch (error) {
    return { job, cause: causeOf(error) };
  }
}

/** Gives a list of one SlowAnswer. */
export default function run(task: SlowTask): unknown {
  return handOver([answer(task)]);
}
