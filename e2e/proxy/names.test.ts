// A dead name stays unanswered for longer than a test may take, so whatever waits for one fails.
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, onTestFinished, test } from 'vitest';
import { startSocksServer } from '../support/forwarders.ts';
import { canReplaceResolver, startNameServer } from '../support/name-server.ts';
import { startOrigin } from '../support/origins.ts';
import { type Privet, type Setup, startPrivet } from '../support/privet.ts';
import { heapOf, WITH_PROBE } from '../support/resources.ts';

const origin = await startOrigin();

async function start(setup: Setup = {}) {
  const { asked, launcher } = await startNameServer('127.0.0.2 listed.test\n127.0.0.1 listed.test\n');
  const privet = await startPrivet({ ...setup, launcher });
  onTestFinished(() => void privet.child.kill('SIGKILL'));
  const get = (host: string) => privet.ask(`http://${host}:${origin.port}/`);
  const failures: string[] = [];

  /** Returns once each of them is being looked up. */
  async function askForDeadNames(count: number) {
    const names = Array.from({ length: count }, (_, at) => `dead-${asked.length}-${at}.test`);
    for (const name of names) {
      get(name).then(
        ({ text }) => failures.push(text),
        () => {},
      );
    }
    await expect.poll(() => names.filter((name) => !asked.includes(name))).toEqual([]);
  }
  return { privet, asked, get, askForDeadNames, failures };
}

function helpersOf({ child: { pid } }: Privet) {
  return readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8').split(' ').filter(Boolean).map(Number);
}

function isRunning(pid: number) {
  try {
    return !/^State:\s+Z/m.test(readFileSync(`/proc/${pid}/status`, 'utf8'));
  } catch {
    return false;
  }
}

describe.runIf(canReplaceResolver)('looking up names', () => {
  test.each([0, 2, 40])('beside %i dead names, DNS, search domains and the hosts file work', async (count) => {
    const { privet, get, askForDeadNames } = await start();
    await askForDeadNames(count);
    for (const host of ['www.good.test', 'intranet', 'listed.test']) expect((await get(host)).text).toBe('ok');
    expect(await get('a'.repeat(70))).toMatchObject({ status: 404, text: expect.stringContaining('spelling') });
    expect(helpersOf(privet)).toHaveLength(count === 0 ? 0 : 1);
  });

  test('a helper is started as soon as the threads are taken', async () => {
    const { privet, askForDeadNames } = await start();
    await askForDeadNames(2);
    await expect.poll(() => helpersOf(privet)).toHaveLength(1);
  });

  test('dead names hold up neither decompression nor the reading of files', async () => {
    const { privet, askForDeadNames } = await start({ actions: '{+filter{f}}\n/', filters: 'FILTER: f\ns/old/new/' });
    const headers = { 'Content-Type': 'text/html', 'Content-Encoding': 'gzip' };
    const site = await startOrigin(() => ({ headers, body: gzipSync('old') }));
    await askForDeadNames(10);
    expect((await privet.ask(site.url)).text).toBe('new');
    privet.write('user.action', '{+block}\n/');
    await expect.poll(async () => (await privet.ask(site.url)).status).toBe(403);
  });

  test('a look-up under way is shared, and a finished one is not kept', async () => {
    const { asked, get } = await start();
    for (let client = 0; client < 20; client++) get('dead.test').catch(() => {});
    await expect.poll(() => asked).toContain('dead.test');
    for (let round = 0; round < 2; round++) await get('www.good.test');
    expect(asked).toEqual(['dead.test', 'www.good.test', 'www.good.test']);
  });

  test('when the helpers are full, the oldest look-ups make way', { timeout: 60_000 }, async () => {
    const { privet, get, askForDeadNames, failures } = await start();
    // In small batches, since the name server's socket would drop queries.
    for (let batch = 0; batch < 22; batch++) await askForDeadNames(50);
    expect((await get('www.good.test')).text).toBe('ok');
    await expect.poll(() => failures.length).toBe(256);
    expect(failures[0]).toContain('The name server did not answer');
    await expect.poll(() => helpersOf(privet)).toHaveLength(4);
  });

  test('a helper that dies is replaced, and none outlives Privet', { timeout: 60_000 }, async () => {
    const { privet, get, askForDeadNames, failures } = await start();
    await askForDeadNames(4);
    for (const pid of helpersOf(privet)) process.kill(pid, 'SIGKILL');
    expect((await get('www.good.test')).text).toBe('ok');
    expect(failures).toEqual([]);
    const helpers = helpersOf(privet);
    expect(helpers).toHaveLength(1);
    privet.child.kill('SIGKILL');
    await expect.poll(() => helpers.filter(isRunning)).toEqual([]);
  });
});

test('connections through SOCKS leave nothing on the heap', { timeout: 60_000 }, async () => {
  const socks = await startSocksServer();
  const privet = await startPrivet({ config: `forward-socks5 / ${socks.authority} .`, env: WITH_PROBE });
  async function heapAfter(connections: number) {
    for (let made = 0; made < connections; made += 20) {
      await Promise.all(Array.from({ length: 20 }, () => privet.ask(origin.url)));
    }
    return heapOf(privet);
  }
  const before = await heapAfter(400);
  // The live log takes about one of these megabytes.
  expect((await heapAfter(1000)) - before).toBeLessThan(4);
  expect(socks.requests).toHaveLength(1400);
});
