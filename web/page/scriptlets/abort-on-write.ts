import type { Rule } from '../../../shared/scriptlets/rules.ts';
import { aborter } from './support/abort.ts';
import { atEndOf } from './support/chain.ts';
import { withBlankFrames } from './support/frames.ts';
import { defineProperty, deleteProperty, type Scope } from './support/natives.ts';

function abortOnWrite({ chains }: Rule<'abort-on-write'>, scope: Scope): void {
  const abort = aborter(scope);
  for (const chain of chains) {
    atEndOf(scope, chain, (owner, name) => {
      deleteProperty(owner, name);
      defineProperty(owner, name, { set: abort });
    });
  }
}

export default withBlankFrames(abortOnWrite);
