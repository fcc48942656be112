import type { Rule } from '../../../shared/scriptlets/rules.ts';
import { isSelected } from './support/dom.ts';
import { withBlankFrames } from './support/frames.ts';
import type { Scope } from './support/natives.ts';
import { matcher } from './support/needle.ts';
import { wrapAccessor } from './support/wrap.ts';

function preventInnerHtml({ selector, markup }: Rule<'prevent-inner-html'>, scope: Scope): void {
  const isUnwanted = matcher(markup);
  wrapAccessor(scope.Element.prototype, 'innerHTML', 'set', ({ self, args, proceed }) => {
    const isOnElement = selector === undefined || isSelected(self, selector);
    return isOnElement && isUnwanted(args[0]) ? undefined : proceed();
  });
}

export default withBlankFrames(preventInnerHtml);
