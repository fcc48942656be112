import hide from './hide.ts';

/** Takes Privet's script and the `count` elements in front of it out of the page, which a framework may own whole. */
export default function leaveNoTrace(count: number): void {
  const script = document.currentScript;
  const elements: Element[] = [];
  for (let element = script?.previousElementSibling; element && elements.length < count; ) {
    elements.push(element);
    element = element.previousElementSibling;
  }
  script?.remove();
  for (const element of elements) {
    if (element instanceof HTMLStyleElement) hide(element.textContent);
    element.remove();
  }
}
