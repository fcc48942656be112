import { setTimeout as sleep } from 'node:timers/promises';
import { fingerprint } from './source-files.ts';

const POLL_MILLISECONDS = 200;
const SETTLE_MILLISECONDS = 60;

async function standing(paths: Iterable<string>): Promise<string> {
  return (await Promise.all([...paths].map(fingerprint))).join('\n');
}

/**
 * Calls `onChange` whenever the files differ from `known()`, until `signal` aborts. It polls, because file events
 * miss swapped symlinks, replaced folders and network file systems.
 */
export async function watchFiles(
  known: () => ReadonlyMap<string, string>,
  onChange: () => Promise<void>,
  signal: AbortSignal,
): Promise<void> {
  for (;;) {
    await sleep(POLL_MILLISECONDS, undefined, { ref: false });
    if (signal.aborted) return;
    const fingerprints = known();
    const now = await standing(fingerprints.keys());
    if (now === [...fingerprints.values()].join('\n')) continue;
    // An editor may be halfway through writing.
    await sleep(SETTLE_MILLISECONDS, undefined, { ref: false });
    const isSettled = now === (await standing(fingerprints.keys()));
    if (isSettled && known() === fingerprints && !signal.aborted) await onChange();
  }
}
