import type { Writable } from 'node:stream';
import type { Body } from '../http/body.ts';

/**
 * Writes a body as fast as `destination` takes it, and does not end that. Rejects with BrokenOff.
 * Where the destination closes first, it may never settle.
 */
export async function writeBody(body: Body, destination: Writable): Promise<void> {
  for await (const piece of body) {
    if (!destination.write(piece)) await new Promise((resolve) => destination.once('drain', resolve));
  }
}
