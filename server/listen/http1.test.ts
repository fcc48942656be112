// Each test fails where Node changes something undocumented that http1.ts relies on.
import { once } from 'node:events';
import { type AddressInfo, connect, createServer } from 'node:net';
import { text } from 'node:stream/consumers';
import { expect, onTestFinished, test } from 'vitest';
import { attach, createHttp1Server } from './http1.ts';

async function connectToServer() {
  const http = createHttp1Server();
  const readings: ReturnType<typeof attach>[] = [];
  const listener = createServer({ allowHalfOpen: true }, (socket) => readings.push(attach(http, socket)));
  await once(listener.listen(0, '127.0.0.1'), 'listening');
  const client = connect((listener.address() as AddressInfo).port, '127.0.0.1');
  onTestFinished(() => {
    client.destroy();
    listener.close();
    http.close();
  });
  return { http, client, readings };
}

test('with httpAllowHalfOpen, a client that has closed its sending side can still be answered', async () => {
  const { http, client } = await connectToServer();
  http.on('request', ({ socket }, outgoing) => socket.once('end', () => setImmediate(() => outgoing.end('late'))));
  expect(await text(client.end('GET / HTTP/1.1\r\n\r\n'))).toMatch(/late$/);
});

test("after 'listening', a server that never listens still finds a head that does not end", async () => {
  const { http, client } = await connectToServer();
  http.headersTimeout = 1;
  client.write('GET / HTTP/1.1\r\n');
  expect(await text(client)).toContain('408');
});

test("the server's 'data' listener is its parser, and can be fed mended heads", async () => {
  const { http, client, readings } = await connectToServer();
  client.write('GET /\xe9 HTTP/1.1\n\n', 'latin1');
  const [{ url }] = await once(http, 'request');
  expect([url, readings[0]?.mender.mends]).toEqual(['/~', { address: '/\xe9', hadBareLineFeed: true }]);
});
