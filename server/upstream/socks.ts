// The client's side of SOCKS 4, 4a and 5 (RFC 1928), with a login as in RFC 1929.
import { isIP, isIPv4, type Socket } from 'node:net';
import ipaddr from 'ipaddr.js';
import type { Endpoint, SocksServer } from '../../shared/syntax/route.ts';
import { causeOf } from '../base/system-error.ts';
import { Failure } from '../http/failure.ts';
import { lookUp } from './dial.ts';
import { readExactly } from './read-exactly.ts';

const CONNECT = 1;
const MAX_FIELD_BYTES = 255;
const PORT_BYTES = 2;

const SOCKS4 = { version: 4, granted: 90, replyBytes: 8, nameFollows: [0, 0, 0, 1] } as const;
const SOCKS4_REFUSALS: Readonly<Record<number, string>> = {
  91: 'the request was rejected or failed',
  92: 'it cannot reach identd on this machine',
  93: 'identd names another user',
};

const SOCKS5 = { version: 5, granted: 0, reserved: 0, loginVersion: 1 } as const;
const METHOD = { none: 0, password: 2 } as const;
const ADDRESS_TYPE = { ipv4: 1, name: 3, ipv6: 4 } as const;
const SOCKS5_REFUSALS: Readonly<Record<number, string>> = {
  1: 'general failure',
  2: 'its rules do not allow it',
  3: 'network unreachable',
  4: 'host unreachable',
  5: 'connection refused',
  6: 'timed out',
  7: 'command not supported',
  8: 'address type not supported',
};

function failure(message: string): Failure {
  return new Failure('forwarding-failed', message);
}

function refusal(code: number, causes: Readonly<Record<number, string>>): Failure {
  return failure(`The SOCKS server did not connect: ${causes[code] ?? `code ${code}`}.`);
}

function wrongProtocol(version: number): Failure {
  return failure(`The server's answer is not SOCKS ${version}.`);
}

function fieldBytes(text: string, what: string): Buffer {
  if (text.length > MAX_FIELD_BYTES) throw failure(`The ${what} is too long for SOCKS.`);
  return Buffer.from(text, 'latin1');
}

function withLength(text: string, what: string): number[] {
  return [text.length, ...fieldBytes(text, what)];
}

function withFinalNul(text: string, what: string): number[] {
  if (text.includes('\0')) throw failure(`SOCKS 4 cannot carry a ${what} with a NUL in it.`);
  return [...fieldBytes(text, what), 0];
}

function portBytes(port: number): number[] {
  return [port >> 8, port & 0xff];
}

async function connectBySocks4(socket: Socket, server: SocksServer, { host, port }: Endpoint): Promise<void> {
  // Only SOCKS 4 cannot carry a name. The others must never cause a look-up here: it would tell on a Tor user.
  const [target = host] = server.protocol === 'socks4' ? await lookUp(host, 4) : [];
  // After 0.0.0.x a server expects a name, and would take the client's first bytes for it.
  const isAddress = isIPv4(target) && !target.startsWith('0.0.0.');
  const address = isAddress ? ipaddr.parse(target).toByteArray() : SOCKS4.nameFollows;
  const user = withFinalNul(server.credentials?.user ?? '', 'user name');
  const name = isAddress ? [] : withFinalNul(target, 'host name');
  socket.write(Buffer.of(SOCKS4.version, CONNECT, ...portBytes(port), ...address, ...user, ...name));

  const [version, code = 0] = await readExactly(socket, SOCKS4.replyBytes);
  // It should be 0, but some servers repeat the request's.
  if (version !== 0 && version !== SOCKS4.version) throw wrongProtocol(SOCKS4.version);
  if (code !== SOCKS4.granted) throw refusal(code, SOCKS4_REFUSALS);
}

/** Each SOCKS 5 reply starts with the version and a code. */
async function readSocks5Code(socket: Socket): Promise<number> {
  const [version, code = 0] = await readExactly(socket, 2);
  if (version !== SOCKS5.version) throw wrongProtocol(SOCKS5.version);
  return code;
}

export async function logInToSocks5(socket: Socket, { credentials }: SocksServer): Promise<void> {
  const methods = credentials ? [METHOD.none, METHOD.password] : [METHOD.none];
  socket.write(Buffer.of(SOCKS5.version, methods.length, ...methods));
  const method = await readSocks5Code(socket);
  if (method === METHOD.none) return;
  if (!credentials) throw failure('The SOCKS server wants a login, with user name and password.');
  if (method !== METHOD.password) throw failure('The SOCKS server takes no login by password.');

  const { user, password } = credentials;
  socket.write(Buffer.of(SOCKS5.loginVersion, ...withLength(user, 'user name'), ...withLength(password, 'password')));
  const [, code] = await readExactly(socket, 2);
  if (code !== SOCKS5.granted) throw failure('The SOCKS server refused the user name or password.');
}

function socks5Address(host: string): number[] {
  if (!isIP(host)) return [ADDRESS_TYPE.name, ...withLength(host, 'host name')];
  const address = ipaddr.parse(host);
  return [ADDRESS_TYPE[address.kind()], ...address.toByteArray()];
}

/** The reply ends with the address that the server connected from, which is of no use here. */
async function skipBoundAddress(socket: Socket): Promise<void> {
  const [, type] = await readExactly(socket, 2);
  let length: number;
  if (type === ADDRESS_TYPE.ipv4) length = 4;
  else if (type === ADDRESS_TYPE.ipv6) length = 16;
  else if (type === ADDRESS_TYPE.name) length = (await readExactly(socket, 1)).readUInt8();
  else throw wrongProtocol(SOCKS5.version);
  await readExactly(socket, length + PORT_BYTES);
}

async function connectBySocks5(socket: Socket, server: SocksServer, { host, port }: Endpoint): Promise<void> {
  const request = Buffer.of(SOCKS5.version, CONNECT, SOCKS5.reserved, ...socks5Address(host), ...portBytes(port));
  await logInToSocks5(socket, server);
  socket.write(request);
  const code = await readSocks5Code(socket);
  if (code !== SOCKS5.granted) throw refusal(code, SOCKS5_REFUSALS);
  await skipBoundAddress(socket);
}

/** Asks the SOCKS server at the other end of `socket` to connect on to `destination`. The socket's time-out applies. */
export async function negotiateSocks(socket: Socket, server: SocksServer, destination: Endpoint): Promise<void> {
  const connectBy = server.protocol.startsWith('socks4') ? connectBySocks4 : connectBySocks5;
  try {
    await connectBy(socket, server, destination);
  } catch (error) {
    socket.destroy();
    throw error instanceof Failure ? error : failure(`The SOCKS server did not answer: ${causeOf(error)}.`);
  }
}
