import type { Rule } from '../../../shared/scriptlets/rules.ts';
import { withBlankFrames } from './support/frames.ts';
import { jsonEditor } from './support/json-edit.ts';
import type { Scope } from './support/natives.ts';
import { wrap } from './support/wrap.ts';

function editResult({ chain, edit }: Rule<'edit-result'>, scope: Scope): void {
  const editValue = jsonEditor(edit);
  wrap(scope, chain, ({ proceed }) => {
    const result = proceed();
    const changed = editValue(result);
    return changed === undefined ? result : changed;
  });
}

export default withBlankFrames(editResult);
