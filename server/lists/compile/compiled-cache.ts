// The last result of compiling, kept so that a start need not parse the lists again.

import { createHash } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import type { Steps } from '../../../shared/steps.ts';
import { writePrivateFile } from '../../base/atomic-write.ts';
import { runPolitely } from '../../base/run-politely.ts';
import type { CompiledLists } from './compile-lists.ts';

/** `<path>.json` describes the arrays, which have a file each and so are read and written without a copy. */
interface Manifest extends Pick<CompiledLists, 'outcomes' | 'names' | 'hostPatterns'> {
  /** Tells the inputs that it was made from. */
  readonly key: string;
  readonly checksums: readonly string[];
}

type Bytes = Uint8Array<ArrayBuffer>;

const PARTS = ['records', 'slots', 'engine', 'pages'] as const;
const BYTES_PER_STEP = 2 ** 20;

function* checksum(bytes: Bytes): Steps<string> {
  const hash = createHash('sha1');
  for (let at = 0; at < bytes.length; at += BYTES_PER_STEP) {
    hash.update(bytes.subarray(at, at + BYTES_PER_STEP));
    yield;
  }
  return hash.digest('hex');
}

export async function writeCompiled(path: string, key: string, compiled: CompiledLists): Promise<void> {
  const { outcomes, names, hosts, hostPatterns, engine = new Uint8Array(), pages = new Uint8Array() } = compiled;
  const parts = { records: hosts.records, slots: new Uint8Array(hosts.slots.buffer), engine, pages };
  const checksums: string[] = [];
  for (const part of PARTS) {
    await writePrivateFile(`${path}.${part}`, parts[part]);
    checksums.push(await runPolitely(checksum(parts[part])));
  }
  const manifest: Manifest = { key, outcomes, names, hostPatterns, checksums };
  await writePrivateFile(`${path}.json`, JSON.stringify(manifest));
}

/** Undefined where it was made from other inputs. Rejects where it is missing or damaged. */
export async function readCompiled(path: string, key: string): Promise<CompiledLists | undefined> {
  const manifest: Manifest = JSON.parse(await readFile(`${path}.json`, 'utf8'));
  if (manifest.key !== key) return undefined;
  const read = async (part: (typeof PARTS)[number]): Promise<Bytes> => {
    const bytes = await readFile(`${path}.${part}`);
    const expected = manifest.checksums[PARTS.indexOf(part)];
    if ((await runPolitely(checksum(bytes))) !== expected) throw new Error(`${part} is damaged`);
    return new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length);
  };
  const [records, slots, engine, pages] = await Promise.all([
    read('records'),
    read('slots'),
    read('engine'),
    read('pages'),
  ]);
  return {
    outcomes: manifest.outcomes,
    names: manifest.names,
    hostPatterns: manifest.hostPatterns,
    hosts: { records, slots: new Uint32Array(slots.buffer, slots.byteOffset, slots.length / 4) },
    engine: engine.length > 0 ? engine : undefined,
    pages: pages.length > 0 ? pages : undefined,
  };
}
