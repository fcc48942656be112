import type { Rule } from '../../../shared/scriptlets/rules.ts';
import { aborter } from './support/abort.ts';
import { whenReachable } from './support/chain.ts';
import { defineProperty } from './support/natives.ts';

export default function abortOnRead({ chain }: Rule<'abort-on-read'>): void {
  const abort = aborter(window);
  whenReachable(window, chain, (owner, name) => defineProperty(owner, name, { get: abort, set: () => {} }));
}
