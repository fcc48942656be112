// Decides when the rules run again.
import { after, beforePaint, now, Observer } from './natives.ts';

/** After a pass, the page is left alone for this many times as long as the pass took. */
const REST_FACTOR = 9;
/** A page out of sight paints no frames. */
const UNPAINTED_MILLISECONDS = 100;

/** Called at once on each change of the tree, so they must be cheap. */
export const onEachChange: (() => void)[] = [];

let pass: () => void;
let isDue = false;
let isTimerSet = false;
let restsUntil = 0;

const observer = new Observer((records) => {
  if (records.some(({ type }) => type === 'childList')) for (const listener of onEachChange) listener();
  // Animations write `style` in every frame. A rule that cares says :watch-attr(style).
  if (records.some(({ attributeName }) => attributeName !== 'style')) runSoon();
});

function runIfDue(): void {
  const start = now();
  if (!isDue || start < restsUntil) return;
  isDue = false;
  pass();
  // The pass's own changes call for no other.
  observer.takeRecords();
  for (const listener of onEachChange) listener();
  const end = now();
  restsUntil = end + (end - start) * REST_FACTOR;
}

function setTimer(): void {
  if (isTimerSet) return;
  isTimerSet = true;
  const rest = restsUntil - now();
  const fire = (): void => {
    isTimerSet = false;
    runIfDue();
    if (isDue) setTimer();
  };
  after(fire, rest > 0 ? rest + 1 : UNPAINTED_MILLISECONDS);
}

export function runSoon(): void {
  if (isDue) return;
  isDue = true;
  beforePaint(runIfDue);
  setTimer();
}

let isWaiting = false;

/** For a rule that has left something undone. */
export function runLater(): void {
  if (isWaiting) return;
  isWaiting = true;
  const fire = (): void => {
    isWaiting = false;
    runSoon();
  };
  after(fire, 2 * UNPAINTED_MILLISECONDS);
}

export function watchTree(root: Node): void {
  observer.observe(root, { subtree: true, childList: true, characterData: true, attributes: true });
}

export function runOnChanges(runRules: () => void): void {
  pass = runRules;
  watchTree(document);
  // Style sheets may have arrived, which changes nothing in the tree.
  document.addEventListener('readystatechange', runSoon);
  runSoon();
}
