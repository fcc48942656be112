import type { Rule } from '../../../shared/scriptlets/rules.ts';
import { getAttribute, selectAll } from './support/dom.ts';
import { later, listen } from './support/natives.ts';

const stopLoading = stop.bind(window);

export default function preventRefresh({ isAtOnce }: Rule<'prevent-refresh'>): void {
  const cancel = (): void => {
    const [meta] = selectAll('meta[http-equiv="refresh" i][content]');
    if (!meta) return;
    // Stopping also ends the page's requests, so they get half of the time.
    const wait = isAtOnce ? 0 : Number.parseFloat(getAttribute(meta, 'content') ?? '') * 500;
    if (wait > 0) later(stopLoading, wait);
    else stopLoading();
  };
  listen(window, 'load', cancel, { capture: true, once: true });
}
