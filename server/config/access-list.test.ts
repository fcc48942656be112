import { expect, test } from 'vitest';
import { Reporter } from '../../shared/syntax/diagnostics.ts';
import { parseMainConfig } from '../../shared/syntax/main-config.ts';
import { AccessList } from './access-list.ts';

async function listOf(text: string) {
  const reporter = new Reporter('config');
  const list = await AccessList.resolve(parseMainConfig(text, reporter), reporter);
  return { list, findings: reporter.diagnostics };
}
const at = (host: string, port = 80) => ({ host, port });

test('the last match wins, and no match means no', async () => {
  const { list } = await listOf('permit-access 192.0.2.64/26\ndeny-access 192.0.2.73\npermit-access [2001:db8::]/32');
  const hosts = ['192.0.2.65', '::ffff:192.0.2.66', '2001:db8::1', '192.0.2.73', '192.0.2.1', '::1'];
  expect(hosts.map((host) => list.admits(at(host)))).toEqual([true, true, true, false, false, false]);
});

test('a rule with a destination keeps the client from that destination only', async () => {
  const { list } = await listOf('permit-access localhost\ndeny-access 127.0.0.1 198.51.100.0:https/24');
  expect(list.admits(at('127.0.0.1'))).toBe(true);
  expect(list.allows(at('127.0.0.1'), at('198.51.100.7', 443))).toBe(false);
  expect(list.allows(at('127.0.0.1'), at('198.51.100.7', 80))).toBe(true);
});

test('an IPv4 network does not take in IPv6 clients', async () => {
  const { list } = await listOf('permit-access 0.0.0.0/0');
  expect([list.admits(at('192.0.2.1')), list.admits(at('2001:db8::1'))]).toEqual([true, false]);
});

test('a mask that is too long is an error', async () => {
  const { findings } = await listOf('permit-access 192.0.2.0/33');
  expect(findings).toMatchObject([{ severity: 'error', line: 1, message: expect.stringContaining('too long') }]);
});
