// A buffer's memory is freed when V8 next collects its young objects. Moving bodies makes few of those, so some 70 MB
// of spent buffers would pile up first, and set off full collections: a download is then a third slower, and real
// pages take 20 MB more.
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

/** Sooner, and the buffers of pages that wait for a filter would be taken for long-lived. */
const BYTES_BETWEEN_COLLECTIONS = 4 * 2 ** 20;

let collect: NodeJS.GCFunction | undefined;
let bytesSinceCollection = 0;

/** Counts a buffer that will soon be of no use, and has such buffers freed in good time. */
export function noteSpentBuffer({ length }: Buffer): void {
  bytesSinceCollection += length;
  if (bytesSinceCollection < BYTES_BETWEEN_COLLECTIONS) return;
  bytesSinceCollection = 0;
  if (!collect) setFlagsFromString('--expose-gc');
  collect ??= runInNewContext('gc') as NodeJS.GCFunction;
  collect({ type: 'minor' });
}
