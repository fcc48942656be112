import { setFlagsFromString } from 'node:v8';

/** For before the rules are loaded. */
export function tuneHeap(): void {
  // V8 can conclude from one collection that some object of every request lives long. Each such object then keeps its
  // whole request until the next full collection, and 1 KB replies are 12% slower.
  setFlagsFromString('--no-allocation-site-pretenuring');
  // Left to itself, V8 collects a small heap all the time while pages are filtered, which makes them 26% slower.
  setFlagsFromString('--heap-growing-percent=100');
}
