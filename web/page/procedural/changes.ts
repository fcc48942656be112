// Decides when the rules run again.
import { after, beforePaint, now, Observer } from './natives.ts';

/** After a pass, the page is left alone for this many times as long as the pass took. */
const REST_FACTOR = 9;
/** A page out of sight paints no frames. */
const UNPAINTED_MILLISECONDS = 100;
const RETRY_MILLISECONDS = 200;

/** Called at once on each change of the tree, so they must be cheap. */
export const onEachChange: (() => void)[] = [];

let pass: (revision: number) => void;
/** Grows whenever the page may have changed. */
let revision = 0;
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
  pass(revision);
  // Of the pass's own changes, only a removal calls for another.
  const hasRemoved = observer.takeRecords().some(({ type }) => type === 'childList');
  for (const listener of onEachChange) listener();
  const end = now();
  restsUntil = end + (end - start) * REST_FACTOR;
  if (hasRemoved) runSoon();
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

function schedulePass(): void {
  if (isDue) return;
  isDue = true;
  beforePaint(runIfDue);
  setTimer();
}

export function runSoon(): void {
  revision++;
  schedulePass();
}

/** Gives a function that has `work` done a little later, once however often it is called until then. */
function delayed(work: () => void): () => void {
  let isWaiting = false;
  const fire = (): void => {
    isWaiting = false;
    work();
  };
  return () => {
    if (!isWaiting) after(fire, RETRY_MILLISECONDS);
    isWaiting = true;
  };
}

/** For a rule that waits for something that shows in no change of the tree. */
export const runLater = delayed(runSoon);
/** For a rule that has sat out a pass. */
export const catchUpLater = delayed(schedulePass);

export function watchTree(root: Node): void {
  observer.observe(root, { subtree: true, childList: true, characterData: true, attributes: true });
}

export function runOnChanges(runRules: (revision: number) => void): void {
  pass = runRules;
  watchTree(document);
  // Style sheets may have arrived, which changes nothing in the tree.
  document.addEventListener('readystatechange', runSoon);
  runSoon();
}
