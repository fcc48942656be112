import type { DeviceSettings, DevicesChanged } from '../../shared/api/devices.ts';
import { parseAddressRange } from '../../shared/devices/address-range.ts';
import {
  DEVICES_FILE,
  type DeviceEntry,
  findEntry,
  parseDevicesFile,
  requireFitName,
} from '../../shared/devices/devices-file.ts';
import { addDevice, changeDevice, removeDevice, settingsOf } from '../../shared/devices/edit-devices.ts';
import { Queue } from '../../shared/queue.ts';
import { findPreset } from '../../shared/rules/presets.ts';
import { hasErrors, ParseError, Reporter } from '../../shared/syntax/diagnostics.ts';
import { capitalised } from '../../shared/text/words.ts';
import { SaveError } from '../config/live-config.ts';
import type { Snapshot } from '../config/snapshot.ts';
import { exemptionEdits } from './inspection-switch.ts';
import { saveUndoably, type VersionedFiles } from './replace-files.ts';
import { readFromDisk } from './rule-files.ts';

interface Plan {
  readonly text: string;
  readonly summary: string;
  readonly startsInspection?: boolean;
}

function requireEntry(entries: readonly DeviceEntry[], name: string): DeviceEntry {
  const entry = findEntry(entries, name);
  if (!entry) throw new SaveError('conflict', `No device is named "${name}". Nothing was saved.`);
  return entry;
}

function readAddresses(typed: readonly string[], others: readonly DeviceEntry[]): string[] {
  const addresses = [...new Set(typed.map((text) => parseAddressRange(text.trim()).text))];
  if (addresses.length === 0) throw new ParseError('a device needs an address');
  for (const other of others) {
    const taken = other.addresses.find(({ value }) => addresses.includes(value.text));
    if (taken) throw new ParseError(`${taken.value.text} already belongs to "${other.name}"`);
  }
  return addresses;
}

/** Every value is checked against what it may be, so none can add a line. Throws ParseError. */
function readTyped(
  typed: DeviceSettings,
  entries: readonly DeviceEntry[],
  snapshot: Snapshot,
  own?: DeviceEntry,
): DeviceSettings {
  const others = entries.filter((entry) => entry !== own);
  const name = typed.name.trim().normalize();
  requireFitName(name);
  if (findEntry(others, name)) throw new ParseError(`another device is named "${name}"`);
  const { preset, isInspected } = typed;
  if (preset && preset !== own?.preset?.value && !findPreset(snapshot.rules.files, preset)) {
    throw new ParseError(`no loaded file has a section with the pattern standard.${preset}`);
  }
  const known = [...snapshot.settings.blocklists, ...(own?.lists ?? [])].map(({ value }) => value);
  const unknown = typed.lists?.find((source) => !known.includes(source));
  if (unknown !== undefined) throw new ParseError(`the list "${unknown}" is not among the subscriptions`);
  const lists = typed.lists && [...new Set(typed.lists)];
  return { name, addresses: readAddresses(typed.addresses, others), preset, isInspected, lists };
}

/** Writes the edits of the Devices screen into user.devices. Its methods throw SaveError. */
export class DeviceEditor {
  readonly #files: VersionedFiles;
  readonly #queue = new Queue();

  constructor(files: VersionedFiles) {
    this.#files = files;
  }

  add(typed: DeviceSettings): Promise<DevicesChanged> {
    return this.#edit((text, entries, snapshot) => {
      const device = readTyped(typed, entries, snapshot);
      const summary = `Added the device ${device.name}`;
      return { text: addDevice(text, { ...device, pausedUntil: 0 }), summary, startsInspection: device.isInspected };
    });
  }

  change(name: string, typed: DeviceSettings): Promise<DevicesChanged> {
    return this.#edit((text, entries, snapshot) => {
      const entry = requireEntry(entries, name);
      const device = { ...readTyped(typed, entries, snapshot, entry), pausedUntil: entry.pausedUntil?.value ?? 0 };
      const startsInspection = device.isInspected && !entry.inspection?.value;
      return {
        text: changeDevice(text, entry, device),
        summary: `Changed the device ${device.name}`,
        startsInspection,
      };
    });
  }

  remove(name: string): Promise<DevicesChanged> {
    return this.#edit((text, entries) => {
      const entry = requireEntry(entries, name);
      return { text: removeDevice(text, entry), summary: `Removed the device ${entry.name}` };
    });
  }

  /** 0 resumes, and Infinity pauses without an end. */
  pause(name: string, seconds: number): Promise<DevicesChanged> {
    return this.#edit((text, entries) => {
      const entry = requireEntry(entries, name);
      // The file holds whole seconds.
      const pausedUntil = seconds === 0 ? 0 : (Math.ceil(Date.now() / 1000) + seconds) * 1000;
      const summary = `${seconds === 0 ? 'Resumed' : 'Paused'} filtering for ${entry.name}`;
      return { text: changeDevice(text, entry, { ...settingsOf(entry), pausedUntil }), summary };
    });
  }

  /** It starts from the disk, so that an edit by hand that the watcher has not seen yet is built on. */
  #edit(plan: (text: string, entries: DeviceEntry[], snapshot: Snapshot) => Plan): Promise<DevicesChanged> {
    return this.#queue.run(async () => {
      const { snapshot } = this.#files.config;
      if (!snapshot.devicesFile) throw new SaveError('invalid', `${DEVICES_FILE} serves as another kind of file.`);
      const base = await readFromDisk(snapshot.devicesFile);
      const reporter = new Reporter(base.path);
      const entries = parseDevicesFile(base.text, reporter);
      if (hasErrors(reporter.diagnostics)) {
        throw new SaveError('invalid', `Nothing was saved. Mend ${DEVICES_FILE} first.`, reporter.diagnostics);
      }
      try {
        const { text, summary, startsInspection } = plan(base.text, entries, snapshot);
        const edits = [{ base, text }, ...(startsInspection ? await exemptionEdits(snapshot) : [])];
        return { summary, undoIds: text === base.text ? [] : await saveUndoably(this.#files, edits, summary) };
      } catch (error) {
        throw error instanceof ParseError ? new SaveError('invalid', `${capitalised(error.message)}.`) : error;
      }
    });
  }
}
