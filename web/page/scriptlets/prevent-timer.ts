import type { Rule } from '../../../shared/scriptlets/rules.ts';
import { withBlankFrames } from './support/frames.ts';
import { type Scope, toText } from './support/natives.ts';
import { codeOf, matcher } from './support/needle.ts';
import { wrap } from './support/wrap.ts';

function isInRange(given: unknown, range: Rule<'prevent-timer'>['delay']): boolean {
  if (!range) return true;
  const number = +toText(given);
  const delay = Math.max(number, 0);
  return (delay >= range.min && delay <= range.max) !== range.isNegated;
}

function preventTimer({ timer, code, delay }: Rule<'prevent-timer'>, scope: Scope): void {
  const hasCode = matcher(code);
  wrap(scope, [timer], ({ args, proceed }) => {
    // The page still gets a real timer's id.
    if (isInRange(args[1], delay) && hasCode(codeOf(args[0]))) args[0] = () => {};
    return proceed();
  });
}

export default withBlankFrames(preventTimer);
