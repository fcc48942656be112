import { RecentMap } from '../recent-map.ts';
import type { ActionsFile } from '../rules/actions-compiler.ts';
import type { Reporter } from '../syntax/diagnostics.ts';
import type { Located } from '../syntax/settings.ts';
import type { Subscription } from '../syntax/subscriptions.ts';
import { didYouMean, nearest } from '../text/nearest.ts';
import { type AddressRange, addressAfter, contains, firstAddressOf, singleAddress } from './address-range.ts';
import type { Device, ListChoice } from './device.ts';
import { DevicePresets, inspectionFor } from './device-rules.ts';
import { type DeviceEntry, findEntry } from './devices-file.ts';

const MAX_REMEMBERED_CLIENTS = 10_000;

interface Place {
  readonly range: AddressRange;
  readonly device: Device;
}

/** What the devices' lines refer to. */
interface Surroundings {
  readonly actionsFiles: readonly ActionsFile[];
  readonly subscriptions: readonly Subscription[];
}

function chooseLists(
  lines: readonly Located<string>[],
  { subscriptions }: Surroundings,
  reporter: Reporter,
): ListChoice {
  const known = subscriptions.map(({ value }) => value);
  for (const { value, source } of lines) {
    if (known.includes(value)) continue;
    reporter.report('warning', source, `the main configuration names no such list${didYouMean(value, known)}`);
  }
  const sources = known.filter((source) => lines.some(({ value }) => value === source));
  return { key: sources.join('\n'), sources };
}

function ownSettings(entry: DeviceEntry, presets: DevicePresets, around: Surroundings, reporter: Reporter): Device {
  const { file } = reporter;
  const { name, inspection, lists, pausedUntil } = entry;
  const preset = entry.preset && presets.for({ file, line: entry.preset.source.number }, entry.preset.value);
  if (entry.preset && !preset) {
    const message = `no loaded file has a section with the pattern standard.${entry.preset.value}`;
    reporter.report('warning', entry.preset.source, `${message}, so the device keeps the defaults`);
  }
  return {
    name,
    preset,
    inspection: inspection && inspectionFor({ file, line: inspection.source.number }, inspection.value),
    lists: lists && chooseLists(lists, around, reporter),
    pausedUntil: pausedUntil?.value ?? 0,
  };
}

/** Giving a name to a client must not take away what its range gets. */
function within(wider: Device | undefined, own: Device): Device {
  if (!wider) return own;
  return {
    name: own.name,
    preset: own.preset ?? wider.preset,
    inspection: own.inspection ?? wider.inspection,
    lists: own.lists ?? wider.lists,
    pausedUntil: Math.max(own.pausedUntil, wider.pausedUntil),
  };
}

/** Tells a client's device from its address. The narrowest range wins. */
export class DeviceTable {
  /** In the file's order. */
  readonly entries: readonly DeviceEntry[];
  /** Each once. */
  readonly listChoices: readonly ListChoice[];
  /** The widest first. */
  readonly #places: Place[] = [];
  readonly #byClient = new RecentMap<string, Device | undefined>(MAX_REMEMBERED_CLIENTS);

  constructor(entries: readonly DeviceEntry[], around: Surroundings, reporter: Reporter) {
    this.entries = entries;
    const presets = new DevicePresets(entries.some(({ preset }) => preset) ? around.actionsFiles : []);
    const places = entries.flatMap((entry) => {
      const device = ownSettings(entry, presets, around, reporter);
      return entry.addresses.map(({ value: range }) => ({ range, device }));
    });
    for (const { range, device } of places.sort((a, b) => a.range.prefix - b.range.prefix)) {
      this.#places.push({ range, device: within(this.#at(range), device) });
    }
    const choices = places.flatMap(({ device }) => device.lists ?? []);
    this.listChoices = [...new Map(choices.map((choice) => [choice.key, choice])).values()];
  }

  get isEmpty(): boolean {
    return this.#places.length === 0;
  }

  get inspectsAny(): boolean {
    return this.entries.some(({ inspection }) => inspection?.value);
  }

  usesList(source: string): boolean {
    return this.listChoices.some(({ sources }) => sources.includes(source));
  }

  find(client: string): Device | undefined {
    if (this.isEmpty) return undefined;
    const known = this.#byClient.get(client);
    if (known || this.#byClient.has(client)) return known;
    const address = singleAddress(client);
    if (!address) return undefined;
    const device = this.#at(address);
    this.#byClient.set(client, device);
    return device;
  }

  /** The device that has a wider range around this one's first address. */
  around({ name, addresses: [first] }: DeviceEntry): Device | undefined {
    return (
      first &&
      this.#places.findLast(({ range, device }) => device.name !== name && contains(range, first.value))?.device
    );
  }

  /** Takes a device's name or any address. For a range it gives an address that no narrower one claims. */
  addressFor(wanted: string): string | undefined {
    const entry = findEntry(this.entries, wanted);
    return entry ? this.#addressOf(entry.name) : singleAddress(wanted)?.text;
  }

  whyNoAddress(wanted: string): string {
    if (findEntry(this.entries, wanted)) return `every address of "${wanted}" belongs to another device`;
    const names = this.entries.map(({ name }) => name);
    const hint = nearest(wanted, names);
    return `"${wanted}" is neither an IP address nor a device's name${hint === undefined ? '' : `, but "${hint}" is`}`;
  }

  #at(range: AddressRange): Device | undefined {
    return this.#places.findLast((place) => contains(place.range, range))?.device;
  }

  /** A free address of a range is its first, or follows a narrower range. */
  #addressOf(name: string): string | undefined {
    const own = this.#places.filter(({ device }) => device.name === name);
    const candidates = [
      ...own.map(({ range }) => firstAddressOf(range)),
      ...this.#places.map(({ range }) => addressAfter(range)),
    ];
    return candidates.find((address) => this.find(address)?.name === name);
  }
}
