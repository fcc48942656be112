import { getEventListeners, once } from 'node:events';
import { type AddressInfo, connect, createServer, Socket } from 'node:net';
import { afterEach, beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { Failure } from '../http/failure.ts';
import { dial } from './dial.ts';
import { interleaveFamilies, race } from './race.ts';

test.each([
  ['::1 ::2 ::3 127.0.0.1', '::1 127.0.0.1 ::2 ::3'],
  ['127.0.0.1 ::1 ::2 ::3', '127.0.0.1 ::1 ::2 ::3'],
  ['127.0.0.1 127.0.0.2 ::1 ::2', '127.0.0.1 ::1 127.0.0.2 ::2'],
])('%s are tried as %s', (given, tried) => {
  expect(interleaveFamilies(given.split(' ')).join(' ')).toBe(tried);
});

describe('with sockets that connect when they are told to', () => {
  beforeEach(() => void vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] }));
  afterEach(() => void vi.useRealTimers());

  function start(count: number) {
    const sockets: Socket[] = [];
    const controller = new AbortController();
    const open = () => {
      const socket = new Socket();
      sockets.push(socket);
      return socket;
    };
    const addresses = Array.from({ length: count }, (_, at) => `127.0.0.${at + 1}`);
    const winner = race(addresses, open, controller.signal);
    return { sockets, controller, winner, closed: () => sockets.map(({ destroyed }) => destroyed) };
  }

  const errorOf = (code: string) => Object.assign(new Error(code), { code });

  test('the next starts after 250 ms or a failure, and the first can still win', async () => {
    const { sockets, controller, winner, closed } = start(4);
    vi.advanceTimersByTime(249);
    expect(sockets).toHaveLength(1);
    vi.advanceTimersByTime(1);
    sockets[1]?.emit('error', errorOf('ECONNREFUSED'));
    expect(sockets).toHaveLength(3);
    sockets[0]?.emit('connect');
    expect(await winner).toBe(sockets[0]);
    expect([closed()[0], closed()[2], vi.getTimerCount()]).toEqual([false, true, 0]);
    expect(getEventListeners(controller.signal, 'abort')).toEqual([]);
  });

  test('at most 32 are under way, and an abort closes them all', async () => {
    const { controller, winner, closed } = start(40);
    vi.advanceTimersByTime(60_000);
    controller.abort();
    await expect(winner).rejects.toThrow('aborted');
    expect(closed()).toEqual(Array(32).fill(true));
  });

  test('a time-out ends the race', async () => {
    const { sockets, winner, closed } = start(3);
    vi.advanceTimersByTime(250);
    sockets[0]?.destroy(new Failure('timeout', 'silent'));
    await expect(winner).rejects.toThrow('silent');
    expect(closed()).toEqual([true, true]);
  });

  test('the cause that is given is not the lack of a network', async () => {
    const { sockets, winner } = start(3);
    for (const code of ['ENETUNREACH', 'ECONNREFUSED', 'ENETUNREACH']) sockets.at(-1)?.emit('error', errorOf(code));
    await expect(winner).rejects.toThrow('ECONNREFUSED');
  });
});

describe.runIf(process.platform === 'linux')('with real sockets', () => {
  async function startSite() {
    const server = createServer((socket) => socket.on('error', () => {}).resume()).listen(0, '127.0.0.1');
    onTestFinished(() => void server.close());
    await once(server, 'listening');
    return { host: 'a.test', port: (server.address() as AddressInfo).port };
  }

  test('an attempt that takes over a second outlives a refusal of the next', async () => {
    const { port } = await startSite();
    const open = (host: string) => {
      if (host === '127.0.0.2') return connect(port, host);
      const slow = new Socket();
      setTimeout(() => slow.connect(port, host), 1500);
      return slow;
    };
    const socket = await race(['127.0.0.1', '127.0.0.2'], open);
    expect(socket.remoteAddress).toBe('127.0.0.1');
    socket.destroy();
  });

  test('the signal closes the winner too, and nothing starts after it', async () => {
    const [site, controller] = [await startSite(), new AbortController()];
    const options = { signal: controller.signal };
    const socket = await dial(site, ['127.0.0.2', '127.0.0.1'], 60, options);
    controller.abort();
    expect(socket.destroyed).toBe(true);
    await expect(dial(site, ['127.0.0.1'], 60, options)).rejects.toThrow('aborted');
  });
});
