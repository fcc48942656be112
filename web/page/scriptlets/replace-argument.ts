import type { ArgumentChange, Rule } from '../../../shared/scriptlets/rules.ts';
import { makeConstant } from './support/constant.ts';
import { withBlankFrames } from './support/frames.ts';
import { type Scope, toText } from './support/natives.ts';
import { matcher } from './support/needle.ts';
import { replacer } from './support/replace.ts';
import { wrap } from './support/wrap.ts';

function changer(change: ArgumentChange): (value: unknown) => unknown {
  if ('add' in change) return (value) => Number(value) + change.add;
  if ('replace' in change) {
    const replace = replacer(change.replace);
    return (value) => replace(toText(value));
  }
  const constant = makeConstant(change.constant);
  return () => constant;
}

function replaceArgument({ chain, position, change, condition }: Rule<'replace-argument'>, scope: Scope): void {
  const isWanted = matcher(condition);
  const changed = changer(change);
  wrap(scope, chain, (call) => {
    const { self, args } = call;
    if (position === 'this') {
      if (isWanted(self)) call.self = changed(self);
    } else {
      const index = position < 0 ? args.length + position : position;
      if (index in args && isWanted(args[index])) args[index] = changed(args[index]);
    }
    return call.proceed();
  });
}

export default withBlankFrames(replaceArgument);
