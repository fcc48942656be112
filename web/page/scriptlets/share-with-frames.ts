import type { Chain, Rule } from '../../../shared/scriptlets/rules.ts';
import { atEndOf } from './support/chain.ts';
import { attempt, defineProperty, get, set } from './support/natives.ts';
import { wrap } from './support/wrap.ts';

function share(element: HTMLElement, shared: Chain | undefined): void {
  const frame: Window | undefined = get(element, 'contentWindow');
  if (!frame || (frame.location.href !== 'about:blank' && frame.location.href !== location.href)) return;
  if (!shared) {
    defineProperty(element, 'contentWindow', { value: window });
    return;
  }
  atEndOf(window, shared, (own, name) => atEndOf(frame, shared, (theirs) => set(theirs, name, get(own, name))));
}

/** Gives the frames that a function inserts the page's own, wrapped built-in in place of their fresh one. */
export default function shareWithFrames({ chain, shared }: Rule<'share-with-frames'>): void {
  wrap(window, chain, ({ args, proceed }) => {
    const result = proceed();
    for (const each of args) attempt(() => each instanceof HTMLElement && share(each, shared));
    return result;
  });
}
