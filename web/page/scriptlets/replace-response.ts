import type { Rule } from '../../../shared/scriptlets/rules.ts';
import { withBlankFrames } from './support/frames.ts';
import type { Scope } from './support/natives.ts';
import { matcher } from './support/needle.ts';
import { replacer } from './support/replace.ts';
import { editResponses } from './support/response.ts';

function replaceResponse({ via, request, replacement, includes }: Rule<'replace-response'>, scope: Scope): void {
  const isWanted = matcher(includes);
  const replace = replacer(replacement);
  editResponses(scope, via, request, { text: (body) => (isWanted(body) ? replace(body) : body) });
}

export default withBlankFrames(replaceResponse);
