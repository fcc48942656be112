import { constants } from 'node:fs';
import { access, readFile, stat } from 'node:fs/promises';
import { gunzipSync } from 'node:zlib';
import { decodeFile } from './encoding.ts';

const MAX_LIST_MEGABYTES = 64;
export const MAX_LIST_BYTES = MAX_LIST_MEGABYTES * 2 ** 20;
export const TOO_LARGE = `it is larger than ${MAX_LIST_MEGABYTES} MB`;

export async function requireListFile(path: string): Promise<void> {
  const stats = await stat(path);
  if (!stats.isFile()) throw new Error(stats.isDirectory() ? 'it is a folder' : 'it is not a regular file');
  if (stats.size > MAX_LIST_BYTES) throw new Error(TOO_LARGE);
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

/** A list's bytes, from a plain or gzipped file. It blocks, so it is for the worker. */
export async function readListFile(path: string): Promise<string> {
  await requireListFile(path);
  const { text } = decodeFile(unpack(await readFile(path)));
  const start = text.slice(0, 1024);
  if (start.includes('\0')) throw new Error('it is not text');
  if (/^\s*<[!?a-z]/i.test(start)) throw new Error('it is a web page, not a list');
  return text;
}
