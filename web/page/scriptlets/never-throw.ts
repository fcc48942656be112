import type { Rule } from '../../../shared/scriptlets/rules.ts';
import { withBlankFrames } from './support/frames.ts';
import { attempt, type Scope } from './support/natives.ts';
import { wrap } from './support/wrap.ts';

function neverThrow({ chain }: Rule<'never-throw'>, scope: Scope): void {
  wrap(scope, chain, ({ proceed }) => attempt(proceed));
}

export default withBlankFrames(neverThrow);
