import { operators } from '../chain.ts';
import { withoutMarks } from '../marks.ts';
import { isElement } from '../natives.ts';

const styleOf = getComputedStyle.bind(window);

export default function enrol(): void {
  operators['matches-css'] = (pseudoElement, property, pattern) => {
    const value = new RegExp(...pattern);
    const matched = new WeakSet<Element>();
    const recheck = (element: Element): boolean => {
      const style = styleOf(element, pseudoElement);
      // Lists also spell a property as scripts do, such as zIndex.
      if (value.test(Reflect.get(style, property) ?? style.getPropertyValue(property))) matched.add(element);
      else matched.delete(element);
      return matched.has(element);
    };
    return (places) => {
      const elements = places.filter(isElement);
      const lost = elements.filter((element) => {
        const didMatch = matched.has(element);
        return !recheck(element) && didMatch;
      });
      // The rule's own style may be what changed the value, and the element would then flicker.
      if (lost.length > 0) withoutMarks(() => lost.forEach(recheck));
      return elements.filter((element) => matched.has(element));
    };
  };
}
