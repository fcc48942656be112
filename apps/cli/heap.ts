import { availableParallelism } from 'node:os';
import { setFlagsFromString } from 'node:v8';
import type { LiveConfig } from '../../server/config/live-config.ts';
import type { Snapshot } from '../../server/config/snapshot.ts';

const LARGE_RULES_BYTES = 2 ** 20;
const TIGHT_GROWTH_PERCENT = 100;
const LARGEST_COUNTED_BLOCK_BYTES = 31 * 2 ** 20;

/**
 * glibc gives freed memory back at once, and a download then faults it in again after each collection, at a third of
 * the speed. It keeps up to twice the largest block that was ever freed, so this makes one; untouched, it takes no memory.
 */
export function keepFreedMemoryAtHand(): void {
  Buffer.allocUnsafeSlow(LARGEST_COUNTED_BLOCK_BYTES);
}

/** V8 collects garbage on up to five threads even where they share one core, and requests then wait for all of them. */
function fitCollectorToCores(): void {
  if (availableParallelism() > 1) return;
  setFlagsFromString('--no-parallel-scavenge');
  setFlagsFromString('--concurrent-marking-max-worker-num=1');
}

/**
 * V8 can conclude from one collection that some object of every request lives long. Each such object then keeps its
 * whole request until the next full collection, which took 1 KB replies from 10,000 a second to 8,000.
 */
function keepRequestsYoung(): void {
  setFlagsFromString('--no-allocation-site-pretenuring');
}

/** For before the rules are loaded. */
export function tuneMemory(): void {
  fitCollectorToCores();
  keepFreedMemoryAtHand();
  keepRequestsYoung();
  // The last collection while loading sets how far the heap grows after it, and the rules may be large.
  setFlagsFromString(`--heap-growing-percent=${TIGHT_GROWTH_PERCENT}`);
}

/**
 * V8 lets a busy heap grow to four times what is in use before it collects. With large rules, twice is plenty.
 * With small ones that would mean collecting so often that filtering slows down, so there 0 leaves it to V8.
 */
export function limitHeapGrowth(config: LiveConfig): void {
  const fit = ({ files }: Snapshot): void => {
    const size = files.reduce((sum, { text }) => sum + text.length, 0);
    setFlagsFromString(`--heap-growing-percent=${size > LARGE_RULES_BYTES ? TIGHT_GROWTH_PERCENT : 0}`);
  };
  fit(config.snapshot);
  config.on('change', fit);
}
