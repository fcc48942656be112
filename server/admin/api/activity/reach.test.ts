import { expect, test } from 'vitest';
import { measureReach, type Sighting } from './reach.ts';

const NOW = 100_000_000;
const LONG_AGO = NOW - 7_200_000;
const USUAL = { startedAt: NOW - 1000, milliseconds: 5, identity: '127.0.0.1', refusedCertificate: undefined };

const request = (host: string, rest: Partial<Sighting> = {}): Sighting => ({
  ...USUAL,
  host,
  kind: 'plain',
  verdict: 'forwarded',
  ...rest,
});
const tunnel = (host: string, rest: Partial<Sighting> = {}) =>
  request(host, { kind: 'tunnel', verdict: 'tunnelled', ...rest });

test.each([
  ['many requests weigh no more than one tunnel', [...Array(99).fill(request('a')), tunnel('b')], 1, 2],
  ['a redirect to HTTPS is no sight of the site', [request('a'), tunnel('a'), request('a')], 0, 1],
  ['what did not pass is left out', [tunnel('a', { verdict: 'blocked' }), request('b', { verdict: 'failed' })], 0, 0],
  ['an old tunnel is forgotten', [tunnel('a', { startedAt: LONG_AGO }), request('a')], 1, 1],
  ['unless it is still open', [tunnel('a', { startedAt: LONG_AGO, milliseconds: undefined })], 0, 1],
  ['or has only just closed', [tunnel('a', { startedAt: LONG_AGO, milliseconds: NOW - LONG_AGO })], 0, 1],
])('%s', (_name, entries, readHosts, hosts) => {
  expect(measureReach(entries, '127.0.0.1', NOW)).toMatchObject({ readHosts, hosts });
});

test('counts refusals and other clients, and names the latest unread hosts first', () => {
  const refused = { verdict: 'failed', refusedCertificate: true } as const;
  const entries = [tunnel('a', { ...refused, identity: '192.0.2.7' }), tunnel('b'), tunnel('c')];
  expect(measureReach(entries, '127.0.0.1', NOW)).toMatchObject({
    refusedHosts: 1,
    otherClients: 1,
    unreadExamples: ['c', 'b'],
  });
});
