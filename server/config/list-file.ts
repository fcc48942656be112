import { constants, readFileSync, type Stats, statSync } from 'node:fs';
import { access, stat } from 'node:fs/promises';
import { gunzipSync } from 'node:zlib';
import { decodeFile } from './encoding.ts';

const MAX_LIST_MEGABYTES = 64;
export const MAX_LIST_BYTES = MAX_LIST_MEGABYTES * 2 ** 20;
export const TOO_LARGE = `it is larger than ${MAX_LIST_MEGABYTES} MB`;

const SAMPLE_LENGTH = 1024;
/** About a tenth of packed data. A stray one in a list costs only its line. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: these are the characters to count
const CONTROL_CHARACTERS = /[\x01-\x08\x0e-\x1f]/g;

function requireFit(stats: Stats): void {
  if (!stats.isFile()) throw new Error(stats.isDirectory() ? 'it is a folder' : 'it is not a regular file');
  if (stats.size > MAX_LIST_BYTES) throw new Error(TOO_LARGE);
}

export async function requireListFile(path: string): Promise<void> {
  requireFit(await stat(path));
  await access(path, constants.R_OK);
}

function unpack(data: Buffer): Buffer {
  if (data[0] !== 0x1f || data[1] !== 0x8b) return data;
  try {
    return gunzipSync(data, { maxOutputLength: MAX_LIST_BYTES });
  } catch (error) {
    throw new Error(error instanceof RangeError ? TOO_LARGE : 'its gzip data is damaged');
  }
}

function isBinary(bytes: string): boolean {
  const sample = bytes.slice(0, SAMPLE_LENGTH).replaceAll('\0', '');
  return (sample.match(CONTROL_CHARACTERS)?.length ?? 0) > Math.max(2, sample.length / 30);
}

/** A list in the clear has a dot or a "#" somewhere, and Base64 has none. */
function withoutBase64(bytes: string): string {
  if (/[^A-Za-z\d+/=\s]/.test(bytes)) return bytes;
  const { text } = decodeFile(Buffer.from(bytes, 'base64'));
  return /[.#]/.test(text) && !isBinary(text) ? text : bytes;
}

/** A list's bytes, from a file that is plain, gzipped or in Base64. It blocks, so it is for the worker. */
export function readListFile(path: string): string {
  requireFit(statSync(path));
  const bytes = withoutBase64(decodeFile(unpack(readFileSync(path))).text);
  if (isBinary(bytes)) throw new Error('it is not text');
  if (/^\s*<[!?a-z]/i.test(bytes.slice(0, SAMPLE_LENGTH))) throw new Error('it is a web page, not a list');
  return bytes;
}
