import type { Rule } from '../../../shared/scriptlets/rules.ts';
import { withBlankFrames } from './support/frames.ts';
import { editJsonText } from './support/json-text.ts';
import type { Scope } from './support/natives.ts';
import { pruner } from './support/prune.ts';
import { editResponses } from './support/response.ts';

function pruneResponse({ via, request, pruning }: Rule<'prune-response'>, scope: Scope): void {
  const prune = pruner(pruning);
  editResponses(scope, via, request, { text: (body) => editJsonText(body, prune), parsed: prune });
}

export default withBlankFrames(pruneResponse);
