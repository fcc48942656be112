import { expect, test } from 'vitest';
import { Reporter } from '../syntax/diagnostics.ts';
import { parseDevicesFile } from './devices-file.ts';
import { settingsOf } from './edit-devices.ts';

function faultsOf(text: string): string[] {
  const reporter = new Reporter('user.devices');
  parseDevicesFile(text, reporter);
  return reporter.diagnostics.map(({ line, message }) => `${line}: ${message}`);
}

test('it reads a file as people type it', () => {
  const text =
    'Device Anna \\#2  # new\r\n\tADDRESS 10.0.0.77/24\r\naddress [FD00:0::1]\r\npreset medium\r\ninspection OFF';
  expect(parseDevicesFile(text, new Reporter('user.devices')).map(settingsOf)).toEqual([
    { name: 'Anna #2', addresses: ['10.0.0.0/24', 'fd00::1'], preset: 'Medium', isInspected: false },
  ]);
});

test.each([
  ['address 10.0.0.1/33', '3: "/33" is too long for the address 10.0.0.1'],
  ['address tv.local', '3: "tv.local" is not an IP address, or a range such as 192.168.1.0/24'],
  ['address ::ffff:10.0.0.1', '3: 10.0.0.1 is already in line 2'],
  ['preset Strict', '3: a preset is one of Cautious, Medium, Advanced'],
  ['inspection on\ninspection off', '4: line 3 already sets this for the device'],
  ['list a.txt\nno-lists', '4: a device has either "list" lines or "no-lists"'],
  ['paused until noon', '3: write "paused", or a time as in "paused until 2030-01-31T18:00Z"'],
  ['constructor', '3: "constructor" means nothing here'],
  ['device tv\naddress 10.0.0.2', '3: the device in line 1 has this name too'],
  ['device Laptop', '3: a device needs a line such as "address 192.168.1.20"'],
])('%j is an error', (lines, fault) => {
  expect(faultsOf(`device TV\naddress 10.0.0.1\n${lines}\n`)).toEqual([fault]);
});

test('a setting needs a device above it', () => {
  expect(faultsOf('preset Medium\n')).toEqual(['1: this needs a line such as "device Laptop" above it']);
});
