import { createContext, Script } from 'node:vm';
import { errorCode } from './system-error.ts';

const sandbox: { work?: () => unknown } = {};
const context = createContext(sandbox);
const script = new Script('work()');

/**
 * Runs synchronous work, and gives undefined where it takes too long. V8 has no limit on backtracking, but the
 * time-out of a script also stops a match that the script started. A call costs about 100 µs.
 */
export function withinTime<Result>(milliseconds: number, work: () => Result): Result | undefined {
  let hasStarted = false;
  let result: Result | undefined;
  sandbox.work = () => {
    hasStarted = true;
    result = work();
  };
  // On a busy machine the time can run out before the work has started, or just after it has finished.
  while (!hasStarted) runScript(milliseconds);
  return result;
}

function runScript(timeout: number): void {
  try {
    script.runInContext(context, { timeout });
  } catch (error) {
    if (errorCode(error) !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error;
  }
}
