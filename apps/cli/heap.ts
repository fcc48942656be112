import { setFlagsFromString } from 'node:v8';
import type { LiveConfig } from '../../server/config/live-config.ts';
import type { Snapshot } from '../../server/config/snapshot.ts';

const LARGE_RULES_BYTES = 2 ** 20;
/**
 * How far the heap grows between full collections. Left to itself, V8 collects a small heap all the time while pages
 * are filtered, which makes them a quarter slower. A large heap that doubles would pass 200 MB.
 */
const GROWTH_PERCENT = { small: 100, large: 50 };

function setGrowth(percent: number): void {
  setFlagsFromString(`--heap-growing-percent=${percent}`);
}

/** For before the rules are loaded. */
export function tuneHeap(): void {
  // V8 can conclude from one collection that some object of every request lives long. Each such object then keeps its
  // whole request until the next full collection, and 1 KB replies are up to a third slower.
  setFlagsFromString('--no-allocation-site-pretenuring');
  // The last collection while loading sets how far the heap grows after it, and the rules may be large.
  setGrowth(GROWTH_PERCENT.large);
}

export function fitHeapGrowthTo(config: LiveConfig): void {
  const fit = ({ files }: Snapshot): void => {
    const size = files.reduce((sum, { text }) => sum + text.length, 0);
    setGrowth(size > LARGE_RULES_BYTES ? GROWTH_PERCENT.large : GROWTH_PERCENT.small);
  };
  fit(config.snapshot);
  config.on('change', fit);
}
