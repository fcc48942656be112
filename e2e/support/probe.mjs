// Loaded into the product with --import, to look at it and to break it from within.
import { existsSync, rmSync } from 'node:fs';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { isMainThread } from 'node:worker_threads';

if (isMainThread) {
  setFlagsFromString('--expose-gc');
  const collectGarbage = runInNewContext('gc');
  process.on('SIGUSR2', () => {
    collectGarbage();
    console.log(`heap ${process.memoryUsage().heapUsed}`);
  });
} else {
  // A worker thread dies when it finds this file.
  const order = `${process.env.HOME}/crash-a-worker`;
  const { toString: bufferToString } = Buffer.prototype;
  Buffer.prototype.toString = function (...args) {
    if (existsSync(order)) {
      rmSync(order);
      process.exit(1);
    }
    return bufferToString.apply(this, args);
  };
}
