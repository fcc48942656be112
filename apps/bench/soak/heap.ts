import { connect } from 'node:net';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { SCRATCH } from '../processes.ts';

const SOCKET = join(SCRATCH, 'heap.socket');

/** For the environment of the proxy. */
export const WITH_HEAP_PROBE = {
  NODE_OPTIONS: `--import ${new URL('./heap-probe.js', import.meta.url)}`,
  HEAP_PROBE_SOCKET: SOCKET,
};

/** The proxy's heap and buffers after a garbage collection. */
export async function heapMegabytes(): Promise<number> {
  return Number(await text(connect(SOCKET))) / 2 ** 20;
}
