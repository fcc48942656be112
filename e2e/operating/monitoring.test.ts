import { renameSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { startOrigin } from '../support/origins.ts';
import { fromNetwork, PASSWORD, runPasswordCommand } from '../support/password.ts';
import { startPrivet } from '../support/privet.ts';

const origin = await startOrigin();
const actions = '{+block{Ad}}\n/ad\n';

const entriesOf = (log: string) =>
  log
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line));

test('health is open to all and stays 200 with rejected files; metrics have the guard of the API', async () => {
  const privet = await startPrivet({ actions, config: 'trust-x-forwarded-for 1\ndebug 1' });
  const health = () => privet.ask('/health', { headers: fromNetwork() });
  expect(await health()).toMatchObject({ status: 200, text: '{"status":"ok","files":"loaded"}' });
  privet.write('user.action', '{+blok}\n');
  await expect.poll(health).toMatchObject({ status: 200, text: '{"status":"ok","files":"rejected"}' });

  await privet.ask('/metrics');
  for (const path of ['/a', '/b', '/ad']) await privet.ask(origin.url + path);
  await expect.poll(privet.output).toContain('/ad: blocked');
  expect(privet.output()).not.toMatch(/\/health|\/metrics/);
  const { text, headers } = await privet.ask('/metrics');
  expect(headers['content-type']).toContain('version=0.0.4');
  for (const line of ['"forwarded"} 2', '"blocked"} 1', '"admin"} 0', 'privet_files_rejected 1']) {
    expect(text).toContain(`${line}\n`);
  }
  expect(text).toContain('process_resident_memory_bytes');
  expect(text).not.toContain('127.0.0.1');

  const scrape = async (more = {}) => (await privet.ask('/metrics', { headers: { ...fromNetwork(), ...more } })).status;
  expect(await scrape()).toBe(403);
  await runPasswordCommand(privet);
  expect(await scrape()).toBe(401);
  expect(await scrape({ Authorization: `Basic ${Buffer.from(`x:${PASSWORD}`).toString('base64')}` })).toBe(200);
});

test('the JSON log has fields for requests and diagnostics, reopens on SIGHUP, and is whole after a stop', async () => {
  const privet = await startPrivet({ actions, config: 'log-format json\nlogfile log\ndebug 512\nzzzzzz 1' });
  await privet.ask(`${origin.url}/ad?"`);
  const request = { level: 'info', client: '127.0.0.1', method: 'GET', url: `${origin.url}/ad?"`, status: 403 };
  const warning = { level: 'warn', file: join(privet.folder, 'config'), line: 7, cause: 'unknown directive "zzzzzz"' };
  await expect
    .poll(() => entriesOf(privet.read('log')))
    .toMatchObject([warning, { ...request, verdict: 'blocked', reason: 'Ad', rule: { line: 2 } }]);
  expect(privet.output()).toMatch(/^\{"level":"warn".*zzzzzz/m);

  renameSync(join(privet.folder, 'log'), join(privet.folder, 'log.1'));
  privet.child.kill('SIGHUP');
  await expect.poll(() => privet.read('log')).toContain('reloaded');
  await privet.ask(`${origin.url}/last`);
  await privet.stop();
  expect(entriesOf(privet.read('log')).at(-1)).toMatchObject({ url: `${origin.url}/last`, status: 200, bytes: 2 });
  expect(entriesOf(privet.read('log.1'))).toHaveLength(2);
});
