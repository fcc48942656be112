import type { Rule } from '../../../shared/scriptlets/rules.ts';
import { aborter } from './support/abort.ts';
import { withBlankFrames } from './support/frames.ts';
import { defineProperty, type Scope } from './support/natives.ts';
import { whenReachable } from './support/watch-property.ts';

function abortOnRead({ chain }: Rule<'abort-on-read'>, scope: Scope): void {
  const abort = aborter(scope);
  whenReachable(scope, chain, (owner, name) => defineProperty(owner, name, { get: abort, set: () => {} }));
}

export default withBlankFrames(abortOnRead);
