// Edits to user.devices. They change only the lines that have to, so comments and spelling stay.

import type { DeviceSettings } from '../api/devices.ts';
import { lineEndOf, type SourceLine, scanLines } from '../syntax/lines.ts';
import { textToBytes } from '../text/bytes.ts';
import { type DeviceEntry, keywordOf } from './devices-file.ts';

const INDENT = '  ';
const INTRODUCTION = [
  '# user.devices: names for the clients, and what each gets of its own. docs/devices.md has the details.',
  '# It is in force for being beside the main configuration.',
];

/** A device with its pause, which is 0 where there is none. */
export interface WrittenDevice extends DeviceSettings {
  readonly pausedUntil: number;
}

export function settingsOf(entry: DeviceEntry): DeviceSettings {
  return {
    name: entry.name,
    addresses: entry.addresses.map(({ value }) => value.text),
    preset: entry.preset?.value,
    isInspected: entry.inspection?.value,
    lists: entry.lists?.map(({ value }) => value),
  };
}

function printInspection(isOn: boolean): string {
  return `inspection ${isOn ? 'on' : 'off'}`;
}

function printPause(until: number): string {
  return Number.isFinite(until) ? `paused until ${new Date(until).toISOString().replace(/\.\d+/, '')}` : 'paused';
}

function printDevice({ name, addresses, preset, isInspected, lists, pausedUntil }: WrittenDevice): string[] {
  return [
    `device ${textToBytes(name)}`,
    ...addresses.map((address) => `address ${address}`),
    ...(preset ? [`preset ${preset}`] : []),
    ...(isInspected === undefined ? [] : [printInspection(isInspected)]),
    ...(lists?.length === 0 ? ['no-lists'] : (lists ?? []).map((source) => `list ${source}`)),
    ...(pausedUntil > Date.now() ? [printPause(pausedUntil)] : []),
  ];
}

/** What each of a device's lines says, by its number, as `printDevice` would spell it. */
function spellingsOf({
  name,
  source,
  addresses,
  preset,
  inspection,
  lists,
  pausedUntil,
}: DeviceEntry): Map<number, string> {
  const spellings = new Map([[source.number, `device ${textToBytes(name)}`]]);
  for (const line of addresses) spellings.set(line.source.number, `address ${line.value.text}`);
  for (const line of lists ?? []) spellings.set(line.source.number, `list ${line.value}`);
  if (preset) spellings.set(preset.source.number, `preset ${preset.value}`);
  if (inspection) spellings.set(inspection.source.number, printInspection(inspection.value));
  if (pausedUntil) spellings.set(pausedUntil.source.number, printPause(pausedUntil.value));
  return spellings;
}

function toRaw(content: string, lineEnd: string): string {
  return (content.startsWith('device ') ? '' : INDENT) + content.replaceAll('#', '\\#') + lineEnd;
}

function ended(text: string, lineEnd: string): string {
  return text === '' || /[\r\n]$/.test(text) ? text : text + lineEnd;
}

/** A device's lines run from its name to its last setting. */
function cutOut(text: string, { source }: DeviceEntry): { before: string; own: SourceLine[]; after: string } {
  const lines = [...scanLines(text)];
  const start = lines.findIndex(({ number }) => number === source.number);
  const next = lines.findIndex((line, at) => at > start && keywordOf(line) === 'device');
  const end = lines.findLastIndex(({ content }, at) => content !== '' && (next < 0 || at < next)) + 1;
  const join = (part: readonly SourceLine[]): string => part.map(({ raw }) => raw).join('');
  return { before: join(lines.slice(0, start)), own: lines.slice(start, end), after: join(lines.slice(end)) };
}

export function addDevice(text: string, device: WrittenDevice): string {
  const lineEnd = lineEndOf(text);
  const start = text === '' ? INTRODUCTION.join(lineEnd) : text;
  const lines = printDevice(device).map((content) => toRaw(content, lineEnd));
  return ended(start, lineEnd) + lineEnd + lines.join('');
}

/** A line that has to go gives its place to a new one of its kind. */
export function changeDevice(text: string, entry: DeviceEntry, device: WrittenDevice): string {
  const lineEnd = lineEndOf(text);
  const { before, own, after } = cutOut(text, entry);
  const spellings = spellingsOf(entry);
  const spell = (line: SourceLine): string => spellings.get(line.number) ?? keywordOf(line);
  const wanted = printDevice(device);
  const missing = new Set(wanted.filter((content) => !own.some((line) => spell(line) === content)));
  const kept = own.map((line) => {
    if (line.content === '' || wanted.includes(spell(line))) return ended(line.raw, lineEnd);
    const replacement = [...missing].find((content) => content.startsWith(`${keywordOf(line)} `));
    if (replacement === undefined) return '';
    missing.delete(replacement);
    return toRaw(replacement, lineEnd);
  });
  const added = [...missing].map((content) => toRaw(content, lineEnd));
  return before + [...kept, ...added].join('') + after;
}

export function removeDevice(text: string, entry: DeviceEntry): string {
  const { before, after } = cutOut(text, entry);
  // With the empty line that set it apart.
  return before.replace(/(\r?\n)\r?\n$/, '$1') + after;
}
