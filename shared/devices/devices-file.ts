// user.devices: a "device NAME" line, and below it the device's addresses and what it gets of its own.

import { PRESET_NAMES, type PresetName } from '../rules/presets.ts';
import { ParseError, type Reporter } from '../syntax/diagnostics.ts';
import { type SourceLine, scanLines } from '../syntax/lines.ts';
import type { Located } from '../syntax/settings.ts';
import { bytesToText, splitFirstWord } from '../text/bytes.ts';
import { didYouMean } from '../text/nearest.ts';
import { type AddressRange, parseAddressRange, singleAddress } from './address-range.ts';

/** It is in force for being beside the main configuration. */
export const DEVICES_FILE = 'user.devices';

const MAX_NAME_LENGTH = 60;
/** Each is compared with the others when the file is loaded. */
const MAX_ADDRESSES = 1000;

/** One device as the file has it. */
export interface DeviceEntry {
  /** As text. */
  readonly name: string;
  readonly source: SourceLine;
  readonly addresses: Located<AddressRange>[];
  preset?: Located<PresetName>;
  inspection?: Located<boolean>;
  /** The subscriptions that it gets in place of those that are on. */
  lists?: Located<string>[];
  /** In milliseconds since 1970; Infinity for a pause without an end. */
  pausedUntil?: Located<number>;
}

type Reader = (device: DeviceEntry, value: string, source: SourceLine) => void;

function requireFirst(earlier: Located<unknown> | undefined): void {
  if (earlier) throw new ParseError(`line ${earlier.source.number} already sets this for the device`);
}

function readPause(value: string): number {
  if (value === '') return Number.POSITIVE_INFINITY;
  const [, time = ''] = /^until\s+(\d{4}-\d\d-\d\dT\d\d:\d\d(?::\d\d)?(?:Z|[+-]\d\d:\d\d)?)$/i.exec(value) ?? [];
  const end = Date.parse(time);
  if (Number.isNaN(end)) throw new ParseError('write "paused", or a time as in "paused until 2030-01-31T18:00Z"');
  return end;
}

const LISTS_AND_NONE = 'a device has either "list" lines or "no-lists"';

const READERS: Readonly<Record<string, Reader>> = {
  address(device, value, source) {
    device.addresses.push({ value: parseAddressRange(value), source });
  },
  preset(device, value, source) {
    requireFirst(device.preset);
    const name = PRESET_NAMES.find((each) => each.toLowerCase() === value.toLowerCase());
    if (!name) throw new ParseError(`a preset is one of ${PRESET_NAMES.join(', ')}`);
    device.preset = { value: name, source };
  },
  inspection(device, value, source) {
    requireFirst(device.inspection);
    if (!/^(on|off)$/i.test(value)) throw new ParseError('inspection is "on" or "off"');
    device.inspection = { value: value.toLowerCase() === 'on', source };
  },
  list(device, value, source) {
    if (value === '') throw new ParseError('name a list by its path or URL, as the main configuration does');
    if (device.lists?.length === 0) throw new ParseError(LISTS_AND_NONE);
    device.lists = [...(device.lists ?? []), { value, source }];
  },
  'no-lists'(device, value) {
    if (value !== '') throw new ParseError('nothing may follow "no-lists"');
    if (device.lists?.length) throw new ParseError(LISTS_AND_NONE);
    device.lists = [];
  },
  paused(device, value, source) {
    requireFirst(device.pausedUntil);
    device.pausedUntil = { value: readPause(value), source };
  },
};

export const DEVICE_KEYWORDS = ['device', ...Object.keys(READERS)];

export function keywordOf({ content }: SourceLine): string {
  return splitFirstWord(content)[0].toLowerCase();
}

export function findEntry(entries: readonly DeviceEntry[], name: string): DeviceEntry | undefined {
  return entries.find((entry) => entry.name.toLowerCase() === name.toLowerCase());
}

/** Takes text. Throws ParseError. */
export function requireFitName(name: string): void {
  if (name === '') throw new ParseError('a device needs a name');
  if (name.length > MAX_NAME_LENGTH) throw new ParseError(`a name has at most ${MAX_NAME_LENGTH} characters`);
  if (/[\p{Cc}\\]/u.test(name)) throw new ParseError('a name cannot hold a backslash or a control character');
  if (singleAddress(name)) throw new ParseError('a name cannot be an IP address');
}

function checkName({ name }: DeviceEntry, earlier: readonly DeviceEntry[]): void {
  requireFitName(name);
  const namesake = findEntry(earlier, name);
  if (namesake) throw new ParseError(`the device in line ${namesake.source.number} has this name too`);
}

function readSetting(device: DeviceEntry | undefined, line: SourceLine): void {
  const keyword = keywordOf(line);
  const read = Object.hasOwn(READERS, keyword) ? READERS[keyword] : undefined;
  if (!read) throw new ParseError(`"${keyword}" means nothing here${didYouMean(keyword, DEVICE_KEYWORDS)}`);
  if (!device) throw new ParseError('this needs a line such as "device Laptop" above it');
  read(device, splitFirstWord(line.content)[1], line);
}

function checkAddresses(devices: readonly DeviceEntry[], reporter: Reporter): void {
  const seen = new Map<string, SourceLine>();
  for (const { value, source } of devices.flatMap(({ addresses }) => addresses)) {
    const earlier = seen.get(value.text);
    if (earlier) reporter.report('error', source, `${value.text} is already in line ${earlier.number}`);
    else seen.set(value.text, source);
    if (seen.size > MAX_ADDRESSES) {
      reporter.report('error', source, `there are over ${MAX_ADDRESSES} addresses; use ranges`);
      return;
    }
  }
}

/** It goes on after an error, so that all of them are listed at once. */
export function parseDevicesFile(text: string, reporter: Reporter): DeviceEntry[] {
  const devices: DeviceEntry[] = [];
  const withoutAddress = new Set<DeviceEntry | undefined>();
  for (const line of scanLines(text)) {
    if (line.content === '') continue;
    if (keywordOf(line) === 'device') {
      const device = { name: bytesToText(splitFirstWord(line.content)[1]), source: line, addresses: [] };
      reporter.attempt(line, () => checkName(device, devices.slice(0, MAX_ADDRESSES)));
      devices.push(device);
      withoutAddress.add(device);
      continue;
    }
    reporter.attempt(line, () => readSetting(devices.at(-1), line));
    if (keywordOf(line) === 'address') withoutAddress.delete(devices.at(-1));
  }
  for (const device of withoutAddress) {
    if (device) reporter.report('error', device.source, 'a device needs a line such as "address 192.168.1.20"');
  }
  checkAddresses(devices, reporter);
  return devices;
}
