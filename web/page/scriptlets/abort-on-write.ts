import type { Rule } from '../../../shared/scriptlets/rules.ts';
import { aborter } from './support/abort.ts';
import { atEndOf } from './support/chain.ts';
import { defineProperty, deleteProperty } from './support/natives.ts';

export default function abortOnWrite({ chain }: Rule<'abort-on-write'>): void {
  const abort = aborter(window);
  atEndOf(window, chain, (owner, name) => {
    deleteProperty(owner, name);
    defineProperty(owner, name, { set: abort });
  });
}
