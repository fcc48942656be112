import { operators } from '../chain.ts';
import { isElement, selectIn } from '../natives.ts';

/** A search finds only what is below its start, so this one starts at the parent. */
function selectBeside(element: Element, rest: string): Element[] {
  const parent = element.parentElement;
  if (!parent) return element === document.documentElement ? selectIn(document, `:root${rest}`) : [];
  return selectIn(parent, `:scope>:nth-child(${[...parent.children].indexOf(element) + 1})${rest}`);
}

export default function enrol(): void {
  operators.beside = (css) => {
    const rest = css.slice(':scope'.length);
    return (places) => places.filter(isElement).flatMap((element) => selectBeside(element, rest));
  };
}
