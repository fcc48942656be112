import type { Rule } from '../../../shared/scriptlets/rules.ts';
import { withBlankFrames } from './support/frames.ts';
import { attempt, type Scope } from './support/natives.ts';
import { pruner } from './support/prune.ts';
import { wrap } from './support/wrap.ts';

function pruneResult({ chain, pruning }: Rule<'prune-result'>, scope: Scope): void {
  const prune = pruner(pruning);
  wrap(scope, chain, ({ proceed }) => {
    const result = proceed();
    attempt(() => prune(result));
    return result;
  });
}

export default withBlankFrames(pruneResult);
