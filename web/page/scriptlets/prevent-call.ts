import type { ArgumentTest, Rule } from '../../../shared/scriptlets/rules.ts';
import { aborter } from './support/abort.ts';
import { makeConstant } from './support/constant.ts';
import { isSelected } from './support/dom.ts';
import { withBlankFrames } from './support/frames.ts';
import type { Scope } from './support/natives.ts';
import { matcher } from './support/needle.ts';
import { stackMatcher } from './support/stack.ts';
import { wrap } from './support/wrap.ts';

function argumentMatcher(test: ArgumentTest): (value: unknown) => boolean {
  if (test === null) return () => true;
  if ('needle' in test) return matcher(test.needle);
  return (value) => value === test.equals.json;
}

function preventCall({ chain, tests, stack, element, outcome }: Rule<'prevent-call'>, scope: Scope): void {
  const matchers = tests.map(argumentMatcher);
  const isFromUnwantedCaller = stackMatcher(stack);
  const finish = outcome === 'abort' ? aborter(scope) : (): unknown => makeConstant(outcome);
  wrap(scope, chain, ({ self, args, proceed }) => {
    const isOnElement = element === undefined || isSelected(self, element);
    const isUnwanted = isOnElement && matchers.every((matches, index) => matches(args[index]));
    return isUnwanted && isFromUnwantedCaller() ? finish() : proceed();
  });
}

export default withBlankFrames(preventCall);
