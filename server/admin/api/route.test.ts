import { once } from 'node:events';
import { get } from 'node:http';
import { fastify } from 'fastify';
import { expect, onTestFinished, test, vi } from 'vitest';
import { eventStream } from './route.ts';

test('an event stream sends each event on one line, and unsubscribes when the client leaves', async () => {
  const unsubscribe = vi.fn();
  const app = fastify({ forceCloseConnections: true }).get('/', async () =>
    eventStream<string>((send) => {
      send('two\nlines');
      return unsubscribe;
    }),
  );
  onTestFinished(() => app.close());
  const [response] = await once(get(await app.listen({ host: '127.0.0.1', port: 0 })), 'response');
  let received = '';
  response.on('data', (chunk: Buffer) => {
    received += chunk;
  });
  await expect.poll(() => received).toContain('data: "two\\nlines"\n\n');
  response.destroy();
  await expect.poll(() => unsubscribe.mock.calls.length).toBe(1);
});

test('a reader that does not keep up is cut off', () => {
  const stream = eventStream<string>((send) => {
    for (let count = 0; count < 8; count++) send('x'.repeat(2 ** 20));
    return () => undefined;
  });
  expect(stream.destroyed).toBe(true);
});
