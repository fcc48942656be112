import type { Rule } from '../../../shared/scriptlets/rules.ts';
import { withBlankFrames } from './support/frames.ts';
import { jsonEditor } from './support/json-edit.ts';
import { copyOf } from './support/json-text.ts';
import { isObject, type Scope } from './support/natives.ts';
import { wrap } from './support/wrap.ts';

function editArgument({ chain, position, edit }: Rule<'edit-argument'>, scope: Scope): void {
  const editValue = jsonEditor(edit);
  wrap(scope, chain, ({ args, proceed }) => {
    const index = position < 0 ? args.length + position : position;
    const copy = copyOf(args[index]);
    const changed = isObject(copy) && editValue(copy);
    if (changed) args[index] = changed;
    return proceed();
  });
}

export default withBlankFrames(editArgument);
