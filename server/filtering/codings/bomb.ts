import { Body } from '../../http/body.ts';
import { decode } from './decode.ts';

/** No page is this large. */
const BOMB_BYTES = 60 * 2 ** 20;

/** Whether the start of a coded body already inflates to more than is worth filtering and sending unpacked. */
export async function isBomb(start: Buffer, codings: readonly string[]): Promise<boolean> {
  let size = 0;
  try {
    for await (const { length } of decode(Body.of(start), codings)) {
      size += length;
      if (size > BOMB_BYTES) return true;
    }
  } catch {
    // The start of a body ends too early by its nature.
  }
  return false;
}
