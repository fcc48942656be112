import type { Rule } from '../../../shared/scriptlets/rules.ts';
import { withBlankFrames } from './support/frames.ts';
import type { Scope } from './support/natives.ts';
import { matcher } from './support/needle.ts';
import { wrap } from './support/wrap.ts';

function scaleTimer({ timer, code, delay, factor }: Rule<'scale-timer'>, scope: Scope): void {
  const hasCode = matcher(code);
  wrap(scope, [timer], ({ args, proceed }) => {
    if ((delay === undefined || args[1] === delay) && hasCode(args[0])) args[1] = Number(args[1]) * factor;
    return proceed();
  });
}

export default withBlankFrames(scaleTimer);
