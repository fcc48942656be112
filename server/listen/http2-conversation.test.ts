// Each test fails where Node changes something undocumented that http2-conversation.ts relies on.
import { once } from 'node:events';
import { connect, createServer, type ServerHttp2Stream } from 'node:http2';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { expect, onTestFinished, test } from 'vitest';
import { respondWithAnyStatus, toCompatibleObjects } from './http2-conversation.ts';

async function post(handle: (stream: ServerHttp2Stream) => unknown) {
  const server = createServer().on('stream', handle);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const session = connect(`http://127.0.0.1:${(server.address() as AddressInfo).port}`);
  onTestFinished(() => {
    session.close();
    server.close();
  });
  const stream = session.request({ ':method': 'POST' }).end('sent');
  const [headers] = await once(stream, 'response');
  return [headers[':status'], headers.x, await text(stream)];
}

test("a stream's native handle sends a status above 599", async () => {
  const respond = (stream: ServerHttp2Stream) => {
    respondWithAnyStatus(stream, 999, [['X', '599']], {});
    stream.end('body');
  };
  expect(await post(respond)).toEqual([999, '599', 'body']);
});

test('a request and a response can be made for a stream', async () => {
  const respond = async (stream: ServerHttp2Stream) => {
    const [request, response] = toCompatibleObjects(stream, [['X', 'given']]);
    response.writeHead(201, { x: request.headers.x }).end(await text(request));
  };
  expect(await post(respond)).toEqual([201, 'given', 'sent']);
});
