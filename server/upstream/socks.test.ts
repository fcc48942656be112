import { once } from 'node:events';
import { type AddressInfo, createServer, type Socket } from 'node:net';
import { text } from 'node:stream/consumers';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { describe, expect, onTestFinished, test } from 'vitest';
import type { SocksServer } from '../../shared/syntax/route.ts';
import { dial } from './dial.ts';
import { negotiateSocks } from './socks.ts';

type Protocol = SocksServer['protocol'];

const GRANTED_4 = '\0\x5a\0\0\0\0\0\0';
const GRANTED_5 = '\x05\0\0\x01\0\0\0\0\0\0';
const NO_LOGIN = '\x05\0';
const LOGIN = { user: 'm\xe9', password: 'pw' };

interface Script {
  /** All that the server says, piece by piece, before it closes. Without any, it stays silent. */
  pieces?: Iterable<string>;
  host?: string;
  credentials?: SocksServer['credentials'];
  seconds?: number;
}

async function say(socket: Socket, pieces: Iterable<string>) {
  for (const piece of pieces) {
    socket.write(piece, 'latin1');
    await nextTurn();
  }
  socket.end();
}

async function negotiate(protocol: Protocol, { pieces, host = 'a.test', credentials, seconds = 60 }: Script) {
  const server = createServer({ noDelay: true, allowHalfOpen: true }).listen(0, '127.0.0.1');
  onTestFinished(() => void server.close());
  await once(server, 'listening');
  const endpoint = { host: '127.0.0.1', port: (server.address() as AddressInfo).port };
  const [[peer], socket] = await Promise.all([once(server, 'connection'), dial(endpoint, ['127.0.0.1'], seconds, {})]);
  onTestFinished(() => void peer.destroy());
  let sent = '';
  peer.on('data', (chunk: Buffer) => {
    sent += chunk.toString('latin1');
  });
  const ended = new Promise((resolve) => peer.on('end', resolve).on('error', resolve));
  if (pieces) void say(peer, pieces);
  await negotiateSocks(socket, { ...endpoint, protocol, credentials }, { host, port: 443 });
  const rest = await text(socket);
  await ended;
  return { sent, rest };
}

describe('the request', () => {
  test.each<[Protocol, string, string]>([
    ['socks4', 'localhost', '\x04\x01\x01\xbb\x7f\0\0\x01\0'],
    ['socks4a', '127.0.0.9', '\x04\x01\x01\xbb\x7f\0\0\x09\0'],
    ['socks4a', 'a.test', '\x04\x01\x01\xbb\0\0\0\x01\0a.test\0'],
    ['socks4a', '0.0.0.7', '\x04\x01\x01\xbb\0\0\0\x01\x000.0.0.7\0'],
    ['socks5', 'a.test', '\x05\x01\0\x05\x01\0\x03\x06a.test\x01\xbb'],
    ['socks5t', '127.0.0.9', '\x05\x01\0\x05\x01\0\x01\x7f\0\0\x09\x01\xbb'],
    ['socks5', '::1', `\x05\x01\0\x05\x01\0\x04${'\0'.repeat(15)}\x01\x01\xbb`],
  ])('of %s for %s', async (protocol, host, expected) => {
    const pieces = protocol.startsWith('socks4') ? [GRANTED_4] : [NO_LOGIN, GRANTED_5];
    expect((await negotiate(protocol, { host, pieces })).sent).toBe(expected);
  });

  test('carries a login byte for byte', async () => {
    const { sent } = await negotiate('socks5', { credentials: LOGIN, pieces: ['\x05\x02', '\x01\0', GRANTED_5] });
    expect(sent).toBe('\x05\x02\0\x02\x01\x02m\xe9\x02pw\x05\x01\0\x03\x06a.test\x01\xbb');
  });
});

test.each<[string, Protocol, string]>([
  ['SOCKS 4', 'socks4a', GRANTED_4],
  ['IPv4', 'socks5', NO_LOGIN + GRANTED_5],
  ['IPv6', 'socks5', `${NO_LOGIN}\x05\0\0\x04${'\0'.repeat(18)}`],
  ['a name', 'socks5', `${NO_LOGIN}\x05\0\0\x03\x03abc\0\0`],
])('what follows a reply with %s is kept, however it is split', async (_name, protocol, reply) => {
  const all = `${reply}SSH-2.0`;
  for (const pieces of [[all], [...all]]) expect((await negotiate(protocol, { pieces })).rest).toBe('SSH-2.0');
});

test.each<[string, Protocol, Script]>([
  ['rejected or failed', 'socks4a', { pieces: ['\0\x5b\0\0\0\0\0\0'] }],
  ['not SOCKS 4', 'socks4a', { pieces: ['HTTP/1.1 400 Bad'] }],
  ['not SOCKS 5', 'socks5', { pieces: ['HTTP/1.1 400 Bad'] }],
  ['not SOCKS 5', 'socks5', { pieces: [NO_LOGIN, '\x05\0\0\x09\0\0'] }],
  ['host unreachable', 'socks5', { pieces: [NO_LOGIN, '\x05\x04'] }],
  ['code 240', 'socks5', { pieces: [NO_LOGIN, '\x05\xf0'] }],
  ['wants a login', 'socks5', { pieces: ['\x05\xff'] }],
  ['no login by password', 'socks5', { credentials: LOGIN, pieces: ['\x05\xff'] }],
  ['refused the user name', 'socks5', { credentials: LOGIN, pieces: ['\x05\x02', '\x01\x01'] }],
  ['password is too long', 'socks5', { credentials: { user: '', password: 'a'.repeat(256) }, pieces: ['\x05\x02'] }],
  ['host name is too long', 'socks5', { host: 'a'.repeat(256) }],
  ['with a NUL', 'socks4a', { host: 'a\0b' }],
  ['was closed', 'socks5', { pieces: [] }],
  ['was closed', 'socks5', { pieces: [NO_LOGIN, GRANTED_5.slice(0, -1)] }],
  ['was silent', 'socks5', { seconds: 0.5 }],
])('a failure says "%s" (%s)', async (message, protocol, script) => {
  await expect(negotiate(protocol, script)).rejects.toThrow(message);
});
