import { at } from './support/moment.ts';
import { attempt, later } from './support/natives.ts';

const WATCH_MS = 30_000;
const PAUSE_MS = 250;
/** The share of the window's shorter side that an overlay may leave free at each edge. */
const MARGIN = 0.05;

function coversWindow(element: Element): boolean {
  const { position, zIndex } = getComputedStyle(element);
  if (position !== 'fixed' && !(Number(zIndex) >= 1000)) return false;
  const { left, top, right, bottom } = element.getBoundingClientRect();
  const width = Math.min(innerWidth, document.documentElement.clientWidth);
  const height = Math.min(innerHeight, document.documentElement.clientHeight);
  return Math.max(left, top, width - right, height - bottom) <= Math.min(width, height) * MARGIN;
}

function topmostOverlay(): Element | null {
  let element = document.elementFromPoint(innerWidth / 2, innerHeight / 2);
  while (element && !coversWindow(element)) element = element.parentElement;
  return element?.contains(document.body) ? null : element;
}

function sweep(timeLeft: number): void {
  const overlay = attempt(topmostOverlay);
  if (overlay) {
    overlay.remove();
    for (const root of [document.documentElement, document.body])
      root.style.setProperty('overflow', 'auto', 'important');
    later(() => sweep(WATCH_MS));
  } else if (timeLeft > 0) later(() => sweep(timeLeft - PAUSE_MS), PAUSE_MS);
}

export default function removeOverlays(): void {
  at('interactive', () => sweep(WATCH_MS));
}
