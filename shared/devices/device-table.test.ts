import { expect, test } from 'vitest';
import { compileActions } from '../rules/actions-compiler.ts';
import { Reporter } from '../syntax/diagnostics.ts';
import { DeviceTable } from './device-table.ts';
import { parseDevicesFile } from './devices-file.ts';

const DEFAULTS = '{ +forward-override{forward-socks5t 127.0.0.1:9050 .} +session-cookies-only }\n/\n';
const PRESETS = '{ +hide-from-header{block} }\nstandard.Cautious\n{ +session-cookies-only }\nstandard.Medium\n';

function tableOf(text: string): { table: DeviceTable; warnings: string[] } {
  const reporter = new Reporter('user.devices');
  const actionsFiles = [compileActions('standard.action', PRESETS), compileActions('default.action', DEFAULTS)];
  const table = new DeviceTable(parseDevicesFile(text, reporter), { actionsFiles, subscriptions: [] }, reporter);
  return { table, warnings: reporter.diagnostics.map(({ line, message }) => `${line}: ${message}`) };
}

const { table } = tableOf(`
device Router\naddress 10.0.0.0
device Home\naddress 10.0.0.0/24\naddress fd00::/64\npreset Cautious
device Covered\naddress 10.0.1.0/31
device Pair\naddress 10.0.1.0\naddress 10.0.1.1`);

test.each([
  ['10.0.0.0', 'Router'],
  ['10.0.0.255', 'Home'],
  ['::ffff:10.0.0.9', 'Home'],
  ['fd00::5%eth0', 'Home'],
  ['10.0.2.1', undefined],
  ['unknown', undefined],
])('the client %s is %s', (client, name) => {
  expect(table.find(client)?.name).toBe(name);
});

test('a range is traced at an address that no narrower one claims', () => {
  expect([table.addressFor('home'), table.addressFor('Covered')]).toEqual(['fd00::', undefined]);
  expect(table.whyNoAddress('Covered')).toBe('every address of "Covered" belongs to another device');
});

test("a device's preset replaces what presets are about, and keeps a route of the defaults", () => {
  const changes = table.find('10.0.0.0')?.preset?.rule.section.changes;
  expect([...(changes?.keys() ?? [])]).toEqual(['hide-from-header', 'forward-override']);
});

test('a preset or list that is not loaded is a warning', () => {
  expect(tableOf('device TV\naddress 10.0.0.1\npreset Advanced\nlist gone.txt').warnings).toEqual([
    '3: no loaded file has a section with the pattern standard.Advanced, so the device keeps the defaults',
    '4: the main configuration names no such list',
  ]);
});
