import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, renameSync, truncateSync, watch } from 'node:fs';
import { Agent, type ServerResponse } from 'node:http';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { openRaw } from '../support/client.ts';
import { startOrigin } from '../support/origins.ts';
import { runPrivet, startIn, startPrivet, writeSetup } from '../support/privet.ts';
import { isLinux, WITH_PROBE } from '../support/resources.ts';

const RUNAWAY = `b${'a'.repeat(60)}`;
const origin = await startOrigin(({ url = '' }) => ({ body: url.includes('runaway') ? `cat ${RUNAWAY}` : 'cat' }));
const manyHosts = (count: number) => Array.from({ length: count }, (_, index) => `.host${index}.test\n`).join('');

describe('an expression that backtracks without end', async () => {
  const privet = await startPrivet({
    config: 'filter-timeout 600',
    actions:
      '{+block}\n/.*b(a+)+$\n{+client-header-filter{header} +filter{body}}\n/\n{+forward-override{forward 127.0.0.1:1}}\n/routed/(a+)+$\n',
    filters: 'CLIENT-HEADER-FILTER: header\ns/b(a+)+$/x/\nFILTER: body\ns/cat/tiger/\ns/(a+)+b\\1$/x/\n',
  });

  test('on a URL, counts as no match and is reported with file and line', async () => {
    expect((await privet.ask(`${origin.url}/${RUNAWAY}!`)).status).toBe(200);
    await expect.poll(privet.output).toMatch(/user\.action:2: this expression took too long/);
    expect((await privet.ask(`${origin.url}/baaa`)).status).toBe(403);
  });

  test('that would choose a route, fails the request', async () => {
    expect((await privet.ask(`${origin.url}/routed/${'a'.repeat(60)}!`)).text).toContain('route cannot be told');
  });

  test('on a header, leaves it as it is and is reported', async () => {
    await privet.ask(origin.url, { headers: { Long: `${RUNAWAY}!` } });
    expect(origin.last().headers.long).toBe(`${RUNAWAY}!`);
    await expect.poll(privet.output).toMatch(/user\.filter:2: this expression took too long/);
  });

  test('on hundreds of headers, is given up for the rest of them', async () => {
    const headers = { Long: Array.from({ length: 300 }, () => `${RUNAWAY}!`) };
    expect((await privet.ask(origin.url, { headers })).status).toBe(200);
    await expect.poll(privet.output).toContain('user.filter:2: slow jobs were skipped');
  });

  test('on many bodies at once, keeps no other page from being filtered', async () => {
    for (let index = 0; index < 8; index++) {
      (await openRaw(privet.port)).send(`GET ${origin.url}/runaway/${index} HTTP/1.1\r\nHost: a\r\n\r\n`);
    }
    await expect.poll(() => origin.requests.filter(({ url }) => url?.includes('runaway')).length).toBe(8);
    expect((await privet.ask(`${origin.url}/other`)).text).toBe('tiger');
    privet.child.kill('SIGKILL');
  });
});

test('a crashed worker is replaced, and the page is filtered all the same', async () => {
  const setup = {
    actions: '{+filter{pets}}\n/\n',
    filters: 'FILTER: pets\ns/cat/tiger/\n',
    config: 'filter-timeout 60',
  };
  const privet = await startPrivet({ ...setup, env: WITH_PROBE });
  expect((await privet.ask(`${origin.url}/1`)).text).toBe('tiger');
  privet.write('crash-a-worker', '');
  expect((await privet.ask(`${origin.url}/2`)).text).toBe('tiger');
  expect(existsSync(join(privet.folder, 'crash-a-worker'))).toBe(false);
  expect((await privet.ask(`${origin.url}/3`)).text).toBe('tiger');
});

test('reloads of 100,000 patterns under load fail no request', async () => {
  const rules = (round: number) => `{+add-header{Round: ${round}}}\n/\n{+block}\n${manyHosts(100_000)}`;
  const privet = await startPrivet({ actions: rules(0) });
  const agent = new Agent({ keepAlive: true });
  const statuses = new Set<number>();
  for (let round = 1; round <= 3; round++) {
    privet.write('next', rules(round));
    renameSync(join(privet.folder, 'next'), join(privet.folder, 'user.action'));
    do {
      const answers = await Promise.all(Array.from({ length: 8 }, () => privet.ask(origin.url, { agent })));
      for (const { status } of answers) statuses.add(status);
    } while (origin.last().headers.round !== String(round));
  }
  expect([...statuses]).toEqual([200]);
  agent.destroy();
});

describe('saving', () => {
  const files = {
    'default.action': `{+kill-popups}\nstandard.Medium\n{}\n/\n${'# filler to make the save take a while\n'.repeat(100_000)}`,
  };
  const setup = { files, config: 'actionsfile default.action\nenable-edit-actions 1' };
  const saved = files['default.action'].replace('{}', '{ \\\n+kill-popups \\\n}');

  test('SIGKILL in the middle leaves the old file or the new one, and Privet starts again', async () => {
    const privet = await startPrivet(setup);
    const watcher = watch(
      privet.folder,
      (_event, name) => name?.includes('default.action') && privet.child.kill('SIGKILL'),
    );
    await privet.api('PUT', '/api/presets/current', { name: 'Medium' }).catch(() => undefined);
    await privet.exited.finally(() => watcher.close());
    expect([files['default.action'], saved].includes(privet.read('default.action'))).toBe(true);
    expect((await (await startIn(privet.folder)).ask(origin.url)).status).toBe(200);
  });

  // A limit on file size fails a write halfway, as a full disk does, and needs no rights.
  test.runIf(isLinux)('a write that fails halfway keeps the file, the rules and the proxy', async () => {
    const privet = await startPrivet({ ...setup, config: `${setup.config}\nlogfile /dev/full\ndebug 1` });
    expect(spawnSync('prlimit', ['--pid', String(privet.child.pid), '--fsize=100000']).status).toBe(0);
    const { status, json } = await privet.api('PUT', '/api/presets/current', { name: 'Medium' });
    expect([status, json.message]).toEqual([
      507,
      expect.stringMatching(/Cannot write .*default\.action.*Nothing was saved/),
    ]);
    expect(privet.read('default.action') === files['default.action']).toBe(true);
    expect(readdirSync(privet.folder).filter((name) => name.endsWith('.tmp'))).toEqual([]);
    expect((await privet.ask(origin.url)).status).toBe(200);
  });
});

test('SIGTERM refuses new connections, finishes the requests under way, then exits', async () => {
  const held: ServerResponse[] = [];
  const [privet, site] = await Promise.all([
    startPrivet(),
    startOrigin((_request, response) => void held.push(response)),
  ]);
  const [underWay] = [privet.ask(site.url), await openRaw(privet.port)];
  await expect.poll(() => held.length).toBe(1);
  privet.child.kill('SIGTERM');
  await expect.poll(() => privet.ask('/t').then(() => 'served', String)).toContain('ECONNREFUSED');
  held[0]?.end('finished');
  expect((await underWay).text).toBe('finished');
  expect(await privet.exited).toBe(0);
});

describe('limits on files', () => {
  test('a line over 1 MB is refused', async () => {
    const { status, output } = await runPrivet([
      join(writeSetup({ actions: `{}\n${'a'.repeat(2 ** 20 + 1)}` }), 'config'),
    ]);
    expect([status, output]).toEqual([
      1,
      expect.stringContaining('user.action:2: error: the line is longer than 1 MB'),
    ]);
    expect(output.length).toBeLessThan(1000);
  });

  test('a file over 256 MB is refused unread', async () => {
    const folder = writeSetup({});
    truncateSync(join(folder, 'user.action'), 257 * 2 ** 20);
    expect((await runPrivet([join(folder, 'config')])).output).toContain('larger than 256 MB');
  });
});
