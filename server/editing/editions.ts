// The shipped rules of each version that has run here. A merge needs the one that the user's copy came from.

import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { LINE_END } from '../../shared/syntax/lines.ts';
import { writePrivateFile } from '../base/atomic-write.ts';
import { SHIPPED_CONFIG_FOLDER } from '../config/shipped.ts';
import type { Snapshot } from '../config/snapshot.ts';
import type { SourceFile } from '../config/source-files.ts';
import { FIRST_PRESETS } from './first-presets.ts';

export const UPGRADED_FILES = ['standard.action', 'default.action', 'default.filter'] as const;

type UpgradedName = (typeof UPGRADED_FILES)[number];

interface Edition extends Readonly<Record<UpgradedName, string>> {
  readonly isDeclined?: boolean;
}

export interface Editions {
  /** Oldest first. The shipped one is among them. */
  readonly record: readonly Edition[];
  readonly shipped: Edition;
  /** The shipped one is not yet on disk. */
  readonly isNew: boolean;
}

const FILE_NAME = 'shipped-rules.json';

function isEdition(value: Partial<Edition>): value is Edition {
  return UPGRADED_FILES.every((name) => typeof value[name] === 'string');
}

/** A record that is missing or damaged only means that no offer is made. */
async function readRecord(stateFolder: string): Promise<Edition[]> {
  try {
    const entries: Partial<Edition>[] = JSON.parse(await readFile(join(stateFolder, FILE_NAME), 'utf8'));
    return entries.map((entry) => ({ 'standard.action': FIRST_PRESETS, ...entry })).filter(isEdition);
  } catch {
    return [];
  }
}

async function writeRecord(stateFolder: string, record: readonly Edition[]): Promise<void> {
  await writePrivateFile(join(stateFolder, FILE_NAME), JSON.stringify(record));
}

export async function readEditions(stateFolder: string): Promise<Editions> {
  const read = (name: UpgradedName): Promise<string> => readFile(join(SHIPPED_CONFIG_FOLDER, name), 'latin1');
  const shipped = {
    'standard.action': await read('standard.action'),
    'default.action': await read('default.action'),
    'default.filter': await read('default.filter'),
  };
  const record = await readRecord(stateFolder);
  const recorded = record.find((edition) => UPGRADED_FILES.every((name) => edition[name] === shipped[name]));
  return recorded
    ? { record, shipped: recorded, isNew: false }
    : { record: [...record, shipped], shipped, isNew: true };
}

/** The loaded file of this name and the edition that it is most like; undefined where it is not from Privet. */
export function findOrigin(
  { files }: Snapshot,
  name: UpgradedName,
  editions: readonly Edition[],
): { file: SourceFile; edition: Edition } | undefined {
  const file = files.find((loaded) => loaded.name === name);
  if (!file) return undefined;
  const own = new Set(file.text.split(LINE_END));
  const candidates = editions.toReversed().flatMap((edition) => {
    const lines = new Set(edition[name].split(LINE_END));
    const lacking = [...lines].filter((line) => !own.has(line)).length;
    const added = own.size - (lines.size - lacking);
    return lacking < lines.size / 2 ? [{ file, edition, distance: lacking + added }] : [];
  });
  return candidates.sort((a, b) => a.distance - b.distance)[0];
}

/** Called at each start, for the sake of later versions. */
export async function rememberShipped(stateFolder: string, snapshot: Snapshot): Promise<void> {
  if (!snapshot.files.some(({ name }) => name === 'default.action')) return;
  const { record, isNew } = await readEditions(stateFolder);
  if (isNew && findOrigin(snapshot, 'default.action', record)) await writeRecord(stateFolder, record);
}

export async function setDeclined(stateFolder: string, isDeclined: boolean): Promise<void> {
  const { record, shipped } = await readEditions(stateFolder);
  await writeRecord(stateFolder, record.with(record.indexOf(shipped), { ...shipped, isDeclined }));
}
