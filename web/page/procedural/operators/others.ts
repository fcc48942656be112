import { operators } from '../chain.ts';
import { isElement } from '../natives.ts';

const NEVER_SHOWN = ['head', 'link', 'meta', 'script', 'style'];

function ancestorsOf(element: Element): Element[] {
  const parent = element.parentElement;
  return parent && parent !== document.documentElement ? [parent, ...ancestorsOf(parent)] : [];
}

/** All that neither holds one of the elements nor lies in one. */
function othersThan(elements: readonly Element[]): Element[] {
  const kept = new Set(elements);
  const around = new Set(elements.map(ancestorsOf).flatMap((line) => (line.some((one) => kept.has(one)) ? [] : line)));
  return [...around]
    .flatMap((ancestor) => [...ancestor.children])
    .filter((child) => !kept.has(child) && !around.has(child) && !NEVER_SHOWN.includes(child.localName));
}

export default function enrol(): void {
  operators.others = () => (places) => othersThan(places.filter(isElement));
}
