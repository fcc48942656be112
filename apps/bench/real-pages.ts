// Real pages: those of 30 KB and more in Python's manual, as Debian ships it.
import { existsSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { SCRATCH } from './processes.ts';
import { scratchFile } from './proxies.ts';

const DOCUMENTS = '/usr/share/doc';
const SMALLEST_BYTES = 30_000;

/** The folder is named after the version of Python, which differs from one release of Debian to the next. */
export function findRealPages(): string | undefined {
  return readdirSync(DOCUMENTS)
    .filter((name) => /^python3\.\d+$/.test(name))
    .map((name) => join(DOCUMENTS, name, 'html'))
    .find(existsSync);
}

/** Puts them, gzipped, where the origin serves them as /real/0.html and so on. Gives their number. */
export function publishRealPages(): number {
  const folder = findRealPages();
  if (!folder) throw new Error("Python's manual is not installed");
  const pages = readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.html'))
    .sort()
    .map((name) => readFileSync(join(folder, name)))
    .filter((page) => page.length >= SMALLEST_BYTES);
  mkdirSync(join(SCRATCH, 'real'));
  for (const [index, page] of pages.entries()) scratchFile(`real/${index}.html`, gzipSync(page));
  return pages.length;
}
