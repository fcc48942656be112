import { createContext, Script } from 'node:vm';
import type { RegexGuard } from '../../shared/rules/regex-guard.ts';
import type { Log } from '../log.ts';
import { errorCode } from '../system-error.ts';

const TIME_LIMIT_MILLISECONDS = 30;
const REPORT_EVERY_MILLISECONDS = 10_000;

/** V8 has no limit on backtracking, but the time-out of a script also stops a match that the script started. */
export function createRegexGuard(log: Log): RegexGuard {
  const sandbox: { match?: () => unknown } = {};
  const context = createContext(sandbox);
  const script = new Script('match()');
  const lastReports = new WeakMap<object, number>();
  return (match, origin) => {
    sandbox.match = match;
    try {
      return script.runInContext(context, { timeout: TIME_LIMIT_MILLISECONDS });
    } catch (error) {
      // A RangeError is a match that ran out of memory for backtracking.
      if (errorCode(error) !== 'ERR_SCRIPT_EXECUTION_TIMEOUT' && !(error instanceof RangeError)) throw error;
      if (Date.now() - (lastReports.get(origin) ?? 0) > REPORT_EVERY_MILLISECONDS) {
        lastReports.set(origin, Date.now());
        log.logger.warn(`${origin.file}:${origin.line}: this expression took too long and counts as not matching`);
      }
      return undefined;
    } finally {
      sandbox.match = undefined;
    }
  };
}
