import type { Rule } from '../../../shared/scriptlets/rules.ts';
import { withBlankFrames } from './support/frames.ts';
import { jsonEditor } from './support/json-edit.ts';
import { editJsonText } from './support/json-text.ts';
import type { Scope } from './support/natives.ts';
import { editResponses } from './support/response.ts';

function editResponse({ via, request, edit, isByLine }: Rule<'edit-response'>, scope: Scope): void {
  const parsed = jsonEditor(edit);
  const whole = (body: string): string => editJsonText(body, parsed);
  const byLine = (body: string): string => body.replace(/[^\r\n]+/g, whole);
  editResponses(scope, via, request, isByLine ? { text: byLine } : { text: whole, parsed });
}

export default withBlankFrames(editResponse);
