// Loaded into the proxy with --import. It tells whoever connects how many bytes survive a garbage collection.
import { createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { isMainThread } from 'node:worker_threads';

/** Buffers and native objects are freed some time after the collection that finds them dead. */
const COLLECTIONS = 3;
const PAUSE_MILLISECONDS = 100;

async function survivingBytes(collectGarbage: () => void): Promise<number> {
  for (let done = 0; done < COLLECTIONS; done++) {
    await sleep(PAUSE_MILLISECONDS);
    collectGarbage();
  }
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

if (isMainThread) {
  setFlagsFromString('--expose-gc');
  const collectGarbage = runInNewContext('gc');
  createServer(async (socket) => socket.end(String(await survivingBytes(collectGarbage))))
    .listen(process.env.HEAP_PROBE_SOCKET)
    .unref();
}
