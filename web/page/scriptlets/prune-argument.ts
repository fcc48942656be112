import type { Rule } from '../../../shared/scriptlets/rules.ts';
import { withBlankFrames } from './support/frames.ts';
import { copyOf } from './support/json-text.ts';
import { attempt, type Scope } from './support/natives.ts';
import { hasPaths, pruner } from './support/prune.ts';
import { wrap } from './support/wrap.ts';

function pruneArgument({ chain, position, pruning, onCopy }: Rule<'prune-argument'>, scope: Scope): void {
  const prune = pruner(pruning);
  wrap(scope, chain, ({ args, proceed }) => {
    const given = args[position];
    const pruned = attempt(() => hasPaths(given, pruning.paths) && prune(onCopy ? copyOf(given) : given));
    if (pruned) args[position] = pruned;
    return proceed();
  });
}

export default withBlankFrames(pruneArgument);
