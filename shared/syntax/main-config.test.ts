import { expect, test } from 'vitest';
import { Reporter } from './diagnostics.ts';
import { parseMainConfig } from './main-config.ts';

function read(text: string) {
  const reporter = new Reporter('config');
  return { settings: parseMainConfig(text, reporter), findings: reporter.diagnostics };
}

test('an empty configuration listens on loopback, with editing and toggling off', () => {
  expect(read('').settings).toMatchObject({
    listenAddresses: [{ host: '127.0.0.1', port: 8118 }],
    enableEditActions: false,
    enableRemoteToggle: false,
    enableExternalFilters: false,
  });
});

test('names ignore case, values keep their spaces, and debug values add up', () => {
  const { settings } = read('ConfDir\tC:\\My Files # c\ndebug 1\ndebug 1024\nbuffer-limit 2\n');
  expect(settings).toMatchObject({ confdir: 'C:\\My Files', debug: 1025, bufferLimit: 2048 });
});

test('numbers are read as Privoxy reads them', () => {
  const { settings, findings } = read('keep-alive-timeout -1\ndebug 0x10\ncompression-level -1\n');
  expect([settings.keepAliveTimeout, settings.debug, findings]).toEqual([0, 16, []]);
});

test('listen addresses may be IPv6, a name or a port alone', () => {
  const { settings } = read('listen-address [::1]:1\nlisten-address localhost:2\nlisten-address :3\n');
  expect(settings.listenAddresses.map(({ host }) => host)).toEqual(['::1', 'localhost', '0.0.0.0']);
});

test('routes take default ports and credentials', () => {
  const { settings } = read('forward / proxy.test\nforward-socks5 / me:p@ss:w@[::1] .\n');
  expect(settings.forwardRules.map(({ route }) => route)).toMatchObject([
    { parent: { host: 'proxy.test', port: 8000 } },
    { socks: { host: '::1', port: 1080, credentials: { user: 'me', password: 'p@ss:w' } }, parent: undefined },
  ]);
});

test.each([
  ['forward /', 'needs one host'],
  ['forward-socks5 / 127.0.0.1:9050', 'then a parent proxy'],
  ['forward-socks5 / 127.0.0.1:90500 .', 'not a port'],
  ['forward-socks5 / . .', 'SOCKS server is missing'],
  ['forward /( proxy.test', 'regular expression'],
  ['forward / http://proxy.test:80', 'not a port'],
  ['forward-sock5 / 127.0.0.1:9050 .', 'did you mean "forward-socks5"'],
  ['forward-through-tor /', 'unknown directive'],
  ['deny-acess 127.0.0.2', 'did you mean "deny-access"'],
  ['deny-access 127.0.0.1 a b', 'one destination'],
  ['listen-address 8118', 'address:port'],
  ['toggle yes', '0 or 1'],
  ['buffer-limit lots', 'whole number'],
  ['actionsfile', 'needs a value'],
])('%s is an error', (line, cause) => {
  expect(read(`\n${line}\n`).findings).toMatchObject([
    { severity: 'error', line: 2, excerpt: line, message: expect.stringContaining(cause) },
  ]);
});

test.each([
  ['buffer-limt 1', 'warning', 'did you mean "buffer-limit"'],
  ['forward 10.0.0.0/8 .', 'warning', 'write 10.*.*.*'],
  ['forward-socks5 http://site.test 127.0.0.1:9050 .', 'warning', 'matches nothing'],
  ['admin-address', 'warning', 'has no value'],
  ['single-threaded 1', 'notice', 'has no effect'],
  ['hide-console', 'notice', 'has no effect'],
])('%s loads with a %s', (line, severity, cause) => {
  expect(read(line).findings).toMatchObject([{ severity, message: expect.stringContaining(cause) }]);
});
