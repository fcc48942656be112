import type { Outline } from './outline.ts';
import { joinLines } from './raw-lines.ts';

export function rawsOf({ lines }: Outline, from: number, to?: number): string[] {
  return lines.slice(from, to).map(({ raw }) => raw);
}

function offsetOf({ lines }: Outline, position: number): number {
  return lines.slice(0, position).reduce((offset, { raw }) => offset + raw.length, 0);
}

/** The file's text with other lines in place of those at the positions `from` up to `to`. */
export function splice(outline: Outline, from: number, to: number, raws: readonly string[]): string {
  const before = outline.text.slice(0, offsetOf(outline, from));
  const after = outline.text.slice(offsetOf(outline, to));
  const pieces = [before, ...raws, after].filter((piece) => piece !== '');
  return joinLines(pieces, outline.lineEnd);
}

/** The line end for lines that are added next to this one. */
export function lineEndNear(outline: Outline, position: number): string {
  return /\r\n$|\r$|\n$/.exec(outline.lines[position]?.raw.slice(-2) ?? '')?.[0] ?? outline.lineEnd;
}
