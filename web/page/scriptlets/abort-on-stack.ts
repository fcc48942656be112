import type { Rule } from '../../../shared/scriptlets/rules.ts';
import { aborter } from './support/abort.ts';
import { withBlankFrames } from './support/frames.ts';
import type { Scope } from './support/natives.ts';
import { stackMatcher } from './support/stack.ts';
import { watchProperty, whenReachable } from './support/watch-property.ts';

function abortOnStack({ chain, stack }: Rule<'abort-on-stack'>, scope: Scope): void {
  const abort = aborter(scope);
  const isUnwanted = stackMatcher(stack);
  const beforeUse = (): void => {
    if (isUnwanted()) abort();
  };
  whenReachable(scope, chain, (owner, name) => watchProperty(owner, name, { beforeUse }));
}

export default withBlankFrames(abortOnStack);
