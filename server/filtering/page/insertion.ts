import { findPlace } from './opening.ts';

/** Puts `markup` near the start of a page that comes piece by piece, and copies the rest through. */
export function inserter(markup: string): (piece: Buffer, isLast: boolean) => Buffer {
  let held: string | undefined = '';
  return (piece, isLast) => {
    if (held === undefined) return piece;
    const text: string = held + piece.toString('latin1');
    const { at, isFound } = findPlace(text, isLast);
    held = isFound ? undefined : text.slice(at);
    return Buffer.from(text.slice(0, at) + (isFound ? markup + text.slice(at) : ''), 'latin1');
  };
}
