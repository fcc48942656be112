import type { Rule } from '../../../shared/scriptlets/rules.ts';
import { isSelected } from './support/dom.ts';
import { withBlankFrames } from './support/frames.ts';
import { at } from './support/moment.ts';
import { get, hasOwn, type Scope } from './support/natives.ts';
import { codeOf, matcher } from './support/needle.ts';
import { type Handler, wrap } from './support/wrap.ts';

function preventListener({ type, code, targets, at: moment }: Rule<'prevent-listener'>, scope: Scope): void {
  const hasType = matcher(type);
  const hasCode = matcher(code);
  const isTarget = (target: unknown): boolean => {
    if (targets === 'window') return target === scope;
    if (targets === 'document') return target === scope.document;
    return targets === undefined || isSelected(target, targets);
  };
  const handle: Handler = ({ self, args, proceed }) => {
    const listener = args[1];
    if (!hasType(args[0])) return proceed();
    const callback = typeof listener === 'object' && listener ? get(listener, 'handleEvent') : listener;
    return hasCode(codeOf(callback)) && isTarget(self ?? scope) ? undefined : proceed();
  };
  const install = (): void => {
    wrap(scope, ['EventTarget', 'prototype', 'addEventListener'], handle);
    // Another scriptlet, or the page, may have given the document a copy.
    if (hasOwn(scope.document, 'addEventListener')) wrap(scope, ['document', 'addEventListener'], handle);
  };
  at(moment, install, scope.document);
}

export default withBlankFrames(preventListener);
