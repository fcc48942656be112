import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import type { Writable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { expect, test } from 'vitest';
import { startHttp2Site } from '../support/http2-peers.ts';
import { readStream, startInspecting } from '../support/inspected.ts';
import { descriptorsOf, heapOf, isLinux, WITH_PROBE } from '../support/resources.ts';

const MEGABYTE = 2 ** 20;
const BLOCK = Buffer.alloc(64 * 1024);
const privet = await startInspecting();

/** Writes to streams for as long as they take it, up to a gigabyte in all. */
function startFlood() {
  let sent = 0;
  let earlier = 0;
  const flood = (stream: Writable) => {
    sent += BLOCK.length;
    stream.write(BLOCK, (error) => !error && sent < 1024 * MEGABYTE && flood(stream));
  };
  const hasStalled = () => {
    const isSame = sent > 0 && sent === earlier;
    earlier = sent;
    return isSame;
  };
  const megabytesUntilStall = async () => {
    await expect.poll(hasStalled, { interval: 700 }).toBe(true);
    return sent / MEGABYTE;
  };
  return { flood, megabytesUntilStall };
}

test.each([
  [1, 18],
  [100, 260],
])('%i stalled readers hold the site back below %i MB, and delay no other stream', async (readers, limit) => {
  const { flood, megabytesUntilStall } = startFlood();
  const large = randomBytes(20 * MEGABYTE);
  const site = await startHttp2Site((stream, { ':path': path }) =>
    path === '/other' ? stream.end(large) : flood(stream),
  );
  const { session, ask } = await privet.open(site);
  for (let count = 0; count < readers; count++) session.request().on('error', () => {});
  expect(await megabytesUntilStall()).toBeLessThan(limit);
  expect([(await ask('/other')).body.equals(large), site.connections()]).toEqual([true, 1]);
  session.destroy();
});

test('a site that does not read holds an upload back, and delays no other stream', async () => {
  const { flood, megabytesUntilStall } = startFlood();
  const site = await startHttp2Site(
    async (stream, { ':path': path }) => path === '/other' && stream.end(await buffer(stream)),
  );
  const { session, ask } = await privet.open(site);
  flood(session.request({ ':method': 'POST' }).on('error', () => {}));
  expect(await megabytesUntilStall()).toBeLessThan(6);
  const body = randomBytes(10 * MEGABYTE);
  expect((await ask('/other', { method: 'POST', body })).body.equals(body)).toBe(true);
  session.destroy();
});

test('a site may send 16 MB before it hears back', async () => {
  const site = await startHttp2Site((stream) => stream.end('ok'));
  await (await privet.open(site)).ask('/');
  expect(site.sessions[0]?.remoteSettings.initialWindowSize).toBe(16 * MEGABYTE);
  expect(site.sessions[0]?.state.remoteWindowSize).toBeGreaterThanOrEqual(16 * MEGABYTE);
});

test('a slow reader gets all of a response whose site has hung up since', async () => {
  const large = randomBytes(5 * MEGABYTE);
  const site = await startHttp2Site((stream) => {
    const { session } = stream;
    // The PING's answer shows that all has arrived.
    stream.on('close', () => session?.ping(() => session.destroy())).end(large);
  });
  const stream = (await privet.open(site)).session.request();
  await once(stream, 'response');
  await expect.poll(() => site.sockets.size).toBe(0);
  const { body, complete } = await readStream(stream);
  expect([body.equals(large), complete]).toEqual([true, true]);
});

test.runIf(isLinux)(
  'after thousands of streams that end badly, descriptors and heap are back where they were',
  async () => {
    const proxy = await startInspecting({ env: WITH_PROBE });
    const site = await startHttp2Site((stream, { ':path': path }) => {
      if (path === '/whole') stream.end('ok');
      else if (path === '/reset') stream.write('half', () => stream.destroy(new Error('broken')));
      else if (path === '/endless') stream.write('never the end');
    });
    const round = async (number: number) => {
      const { session, socket, ask } = await proxy.open(site);
      const leave = async (method: string) => {
        const stream = session.request({ ':method': method, ':path': '/endless' }).on('error', () => {});
        await once(stream, 'data');
        stream.destroy(new Error('left'));
      };
      const batch = () => [ask('/whole'), ask('/reset'), leave('GET'), leave('POST')];
      void ask('/silent');
      await Promise.all(Array.from({ length: 25 }, batch).flat());
      if (number % 2 === 0) socket.destroy();
      else session.destroy();
    };
    const rounds = async (count: number) => {
      for (let number = 0; number < count; number++) await round(number);
      await expect.poll(() => site.sockets.size).toBe(0);
    };
    // The first ones fill the live log and compile the code.
    await rounds(50);
    const before = { descriptors: descriptorsOf(proxy), heap: await heapOf(proxy) };
    await rounds(60);
    await expect.poll(() => descriptorsOf(proxy)).toBeLessThanOrEqual(before.descriptors + 3);
    expect(await heapOf(proxy)).toBeLessThan(before.heap + 3);
  },
);
