import type { Writable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Body } from '../http/body.ts';

/** A reset makes TCP, and Chromium in HTTP/2, drop what has arrived just before it. */
const LINGER_MILLISECONDS = 200;

/**
 * Writes a body as fast as `destination` takes it, and does not end that. Rejects with BrokenOff.
 * Where the destination closes first, it may never settle.
 */
export async function writeBody(body: Body, destination: Writable): Promise<void> {
  for await (const piece of body) {
    if (!destination.write(piece)) await new Promise((resolve) => destination.once('drain', resolve));
  }
}

/** Where `writing` a response's body breaks off, the client still gets all that came before. */
export async function flushOnFailure(writing: Promise<void>, destination: Writable): Promise<void> {
  try {
    await writing;
  } catch (error) {
    if (destination.writable) await new Promise((resolve) => destination.write(Buffer.alloc(0), resolve));
    await sleep(LINGER_MILLISECONDS, undefined, { ref: false });
    throw error;
  }
}
