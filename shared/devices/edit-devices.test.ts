import fc from 'fast-check';
import { expect, test } from 'vitest';
import type { DeviceSettings } from '../api/devices.ts';
import { PRESET_NAMES } from '../rules/presets.ts';
import { Reporter } from '../syntax/diagnostics.ts';
import { type DeviceEntry, parseDevicesFile } from './devices-file.ts';
import { addDevice, changeDevice, removeDevice, settingsOf } from './edit-devices.ts';

const TEXT =
  '# Ours\r\ndevice TV\r\n\tAddress 10.0.0.1 # fixed\r\n# why\r\n\tpreset medium\r\n\r\n# Next\r\ndevice PC\r\naddress ::1';

function read(text: string): [DeviceEntry, ...DeviceEntry[]] {
  const reporter = new Reporter('user.devices');
  const [first, ...others] = parseDevicesFile(text, reporter);
  expect(reporter.diagnostics).toEqual([]);
  if (!first) throw new Error('there is no device');
  return [first, ...others];
}

function optional<Value>(arbitrary: fc.Arbitrary<Value>): fc.Arbitrary<Value | undefined> {
  return fc.option(arbitrary, { nil: undefined });
}

const anyDevice: fc.Arbitrary<DeviceSettings> = fc.record({
  name: fc.constantFrom('Zoë #1', 'voilà', '電視', 'device', 'a  b', '"; #'),
  addresses: fc.subarray(['10.0.0.1', '10.1.0.0/16', 'fd00::/8'], { minLength: 1 }),
  preset: optional(fc.constantFrom(...PRESET_NAMES)),
  isInspected: optional(fc.boolean()),
  lists: optional(fc.subarray(['a b.txt', 'https://lists.test/b#c'])),
});

test('a change touches only the lines that it must', () => {
  const [tv] = read(TEXT);
  const changed = changeDevice(TEXT, tv, { ...settingsOf(tv), preset: 'Advanced', lists: [], pausedUntil: 0 });
  expect(changed).toBe(TEXT.replace('\tpreset medium\r\n', '  preset Advanced\r\n  no-lists\r\n'));
});

test('removing a device keeps the comments of its neighbours', () => {
  expect(removeDevice(TEXT, read(TEXT)[0])).toBe('# Ours\r\n\r\n# Next\r\ndevice PC\r\naddress ::1');
});

test('what is added or changed reads back the same', () => {
  const sorted = ({ addresses, lists, ...rest }: DeviceSettings): DeviceSettings => ({
    ...rest,
    addresses: addresses.toSorted(),
    lists: lists?.toSorted(),
  });
  const readsBack = fc.property(anyDevice, anyDevice, (first, second) => {
    const added = addDevice('', { ...first, pausedUntil: Number.POSITIVE_INFINITY });
    expect(settingsOf(read(added)[0])).toEqual(first);
    const [changed] = read(changeDevice(added, read(added)[0], { ...second, pausedUntil: 0 }));
    expect([sorted(settingsOf(changed)), changed.pausedUntil]).toEqual([sorted(second), undefined]);
  });
  fc.assert(readsBack, { seed: 1 });
});
