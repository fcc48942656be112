// Each test fails where Node changes something undocumented that http1.ts relies on.
import { once } from 'node:events';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';
import { text } from 'node:stream/consumers';
import { expect, onTestFinished, test } from 'vitest';
import { Body } from '../http/body.ts';
import { HeaderList } from '../http/headers.ts';
import type { SiteRequest } from '../http/messages.ts';
import { sendOverHttp1, whenFree } from './http1.ts';
import { Http1Connection } from './http1-connection.ts';

const OK = 'HTTP/1.1 200 OK\r\nContent-Length: 2\r\n\r\nok';

async function connectTo(respond: (socket: Socket, request: string) => void) {
  const server = createServer((socket) =>
    socket.on('error', () => {}).once('data', (data) => respond(socket, String(data))),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const connection = new Http1Connection(connect((server.address() as AddressInfo).port, '127.0.0.1'));
  onTestFinished(() => {
    connection.destroy();
    server.close();
  });
  const send = (request: Partial<SiteRequest> = {}, keepsAlive = true) => {
    const usual = { kind: 'plain', method: 'GET', version: '1.1', headers: new HeaderList(), inform() {} };
    const whole = { ...usual, signal: new AbortController().signal, ...request } as SiteRequest;
    return sendOverHttp1(connection, whole, { address: '/a/../b?', keepsAlive });
  };
  return { connection, send };
}

test('addRequest, onSocket and _headerSent send the head as it is given, and nothing more', async () => {
  const { send } = await connectTo((socket, request) => socket.end(`HTTP/1.1 200 OK\r\n\r\n${request}`));
  const headers = HeaderList.fromRaw(['b', '1', 'A', '2', 'B', '3']);
  const { body } = await send({ method: 'POST', version: '1.0', headers });
  expect(await text(body)).toBe('POST /a/../b? HTTP/1.0\r\nb: 1\r\nA: 2\r\nB: 3\r\nConnection: keep-alive\r\n\r\n');
});

test('insecureHTTPParser and maxHeaderSize count when they are set after the request is made', async () => {
  const { send } = await connectTo((socket) => socket.end(`HTTP/1.1 200 OK\nX: ${'a'.repeat(100_000)}\n\n`));
  expect((await send()).headers.get('x')).toHaveLength(100_000);
});

test.each([
  [true, 'free'],
  [false, 'closed'],
])('with shouldKeepAlive %s, a connection that has done its request is %s', async (keepsAlive, expected) => {
  const { connection, send } = await connectTo((socket) => socket.write(OK));
  const fate = new Promise((resolve) => {
    whenFree(connection, () => resolve('free'));
    connection.on('close', () => resolve('closed'));
  });
  await send({}, keepsAlive);
  expect(await fate).toBe(expected);
});

test("a socket's _write can hide a hang-up, so that the answer before it is read", async () => {
  const body = new Body({ resume() {}, cancel() {} });
  const { connection, send } = await connectTo((socket) => {
    socket.write(OK);
    socket.resetAndDestroy();
    // On loopback the reset has arrived by now, and this write comes before the next read.
    body.push(Buffer.from('more'));
  });
  const response = await send({ method: 'POST', body });
  expect([await text(response.body), connection.hangUp]).toEqual(['ok', expect.any(Error)]);
});

test('_header goes out with the start of a body, byte for byte', async () => {
  const { send } = await connectTo((socket, request) => socket.end(`HTTP/1.1 200 OK\r\n\r\n${request}`));
  const headers = HeaderList.fromRaw(['Content-Length', '1', 'Content-Disposition', '\xc3\xa9']);
  const { body } = await send({ method: 'POST', headers, body: Body.of(Buffer.from('a')) });
  expect(await text(body)).toContain('Content-Disposition: é\r\n');
});

test('chunkedEncoding frames a body of unknown length', async () => {
  const body = new Body({ resume() {}, cancel() {} });
  body.push(Buffer.from('abc'));
  const { send } = await connectTo((socket, request) => socket.end(`HTTP/1.1 200 OK\r\n\r\n${request}`));
  const response = await send({ method: 'DELETE', body });
  expect(await text(response.body)).toMatch(/Transfer-Encoding: chunked\r\n\r\n3\r\nabc\r\n$/);
});

test('a header that would break the head is not sent', async () => {
  const { connection, send } = await connectTo(() => {});
  await expect(send({ headers: HeaderList.fromRaw(['A', '1\r\nB: 2']) })).rejects.toThrow('cannot be sent');
  expect([connection.socket.bytesWritten, connection.destroyed]).toEqual([0, true]);
});
