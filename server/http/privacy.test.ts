import { expect, test } from 'vitest';
import { PRIVACY, privacyOf } from './privacy.ts';

test.each([
  ['public', ['11.0.0.1', '2a00::1', '64:ff9b::b00:1', 'site.test']],
  [
    'private',
    ['10.0.0.1', '172.16.0.1', '192.168.0.1', '100.64.0.1', 'fd00::1', '64:ff9b::a00:1', 'nas', 'nas.local.'],
  ],
  ['linkLocal', ['169.254.1.1', 'fe80::1%eth0']],
  ['loopback', ['127.9.9.9', '::1', '::ffff:127.0.0.1', '0.0.0.0', '::', 'localhost', 'a.localhost.']],
] as const)('%s hosts', (kind, hosts) => {
  expect(hosts.filter((host) => privacyOf(host) !== PRIVACY[kind])).toEqual([]);
});
