import { decodeUtf8, textToBytes } from '../../text/bytes.ts';
import { lineEndOf } from '../lines.ts';
import { splitPhysicalLines } from './raw-lines.ts';

/** A byte that is not UTF-8 is held as a private-use character, this far above its value. */
const STAND_IN_OFFSET = 0xef00;
export const STAND_INS = /[\uef80-\uefff]/g;
const SEQUENCE = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;

export function byteOfStandIn(code: number): number {
  return code - STAND_IN_OFFSET;
}

function decodeLosslessly(bytes: string): string {
  return bytes.replace(SEQUENCE, (sequence) => {
    const character = decodeUtf8(sequence);
    if (character !== undefined && character.search(STAND_INS) < 0) return character;
    return sequence.replace(/./gs, (byte) => String.fromCharCode(STAND_IN_OFFSET + byte.charCodeAt(0)));
  });
}

/** Turns what is typed into a file's bytes: Latin-1 where the file has Latin-1 and no UTF-8, else UTF-8. */
export function encoderFor(fileBytes: string): (text: string) => string {
  const sequences = fileBytes.match(SEQUENCE) ?? [];
  const isLatin1 = sequences.length > 0 && sequences.every((sequence) => decodeUtf8(sequence) === undefined);
  const needsUtf8 = isLatin1 ? /[^\0-\xff\uef80-\uefff]+/g : /[^\0-\x7f\uef80-\uefff]+/g;
  return (text) =>
    text
      .replace(needsUtf8, textToBytes)
      .replace(STAND_INS, (standIn) => String.fromCharCode(byteOfStandIn(standIn.charCodeAt(0))));
}

/** A file's bytes, kept in step with a text editor that knows only characters and one kind of line end. */
export class EditableText {
  /** What the editor starts with. */
  readonly initial: string;
  readonly #encode: (text: string) => string;
  readonly #usualEnd: string;
  #lines: { text: string; end: string }[];

  constructor(bytes: string) {
    this.#encode = encoderFor(bytes);
    this.#usualEnd = lineEndOf(bytes);
    this.#lines = splitPhysicalLines(bytes);
    // To an editor, an empty line follows the final line end.
    if (this.#lines.at(-1)?.end !== '') this.#lines.push({ text: '', end: '' });
    this.initial = decodeLosslessly(this.#lines.map(({ text }) => text).join('\n'));
  }

  get bytes(): string {
    return this.#lines.map(({ text, end }) => text + end).join('');
  }

  /** The lines numbered `first` to `last` now read `texts`. New lines end like the first of them. */
  replaceLines(first: number, last: number, texts: readonly string[]): void {
    const innerEnd = this.#lines[first - 1]?.end || this.#usualEnd;
    const finalEnd = this.#lines[last - 1]?.end ?? '';
    const lines = texts.map((text, index) => ({
      text: this.#encode(text),
      end: index === texts.length - 1 ? finalEnd : innerEnd,
    }));
    this.#lines = this.#lines.slice(0, first - 1).concat(lines, this.#lines.slice(last));
  }
}
