import type { Rule } from '../../../shared/scriptlets/rules.ts';
import { followChanges, getAttribute, selectAll, setAttribute } from './support/dom.ts';
import { at } from './support/moment.ts';

export default function setAttributes({ selector, name, value }: Rule<'set-attribute'>): void {
  const isHandlerOf = (element: Element): boolean => /^on/i.test(name) && name.toLowerCase() in element;
  const update = (): void => {
    for (const element of selectAll(selector)) {
      const wanted = typeof value === 'string' ? value : (getAttribute(element, value.copyOf) ?? '');
      if (wanted === getAttribute(element, name)) continue;
      // A rule may take an event handler away, but never give one.
      if (!isHandlerOf(element)) setAttribute(element, name, wanted);
      else if (wanted === '') element.removeAttribute(name);
    }
  };
  at('complete', () => followChanges(update));
}
