import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { type Privet, startIn, startPrivet } from '../support/privet.ts';

const config = 'enable-edit-actions 1';
const versionsOf = async (privet: Privet, file = 'user.action') =>
  (await privet.api('GET', `/api/history?file=${file}`)).json.versions;
const restore = (privet: Privet, id: number) => privet.api('POST', '/api/history/restore', { ids: [id] });

function importFiles(privet: Privet, files: [name: string, kind: string, text: string][]) {
  const entries = files.map(([name, kind, text]) => ({ name, kind, base64: btoa(text) }));
  return privet.api('POST', '/api/backup', { format: 'privet-backup', version: 1, files: entries });
}

test('every version is kept: saved, by hand, rejected and while stopped', async () => {
  const first = await startPrivet({ config, actions: '# one\n' });
  const wish = { url: 'a.test', choice: 'block', scope: 'host', duration: 'always' };
  await first.api('POST', '/api/quick-rules', wish);
  first.write('user.action', '# three\n');
  await expect.poll(() => versionsOf(first)).toHaveLength(3);
  first.write('user.action', '{+nonsense}\n');
  await expect.poll(() => versionsOf(first)).toHaveLength(4);
  await first.stop();
  first.write('user.action', '# five\n');
  const privet = await startIn(first.folder);
  const versions = await versionsOf(privet);
  expect(versions).toMatchObject([
    { origin: 'while-stopped', isCurrent: true },
    { origin: 'rejected', note: expect.stringContaining('Line 1: unknown action') },
    { origin: 'by-hand', added: 1, removed: 4 },
    { origin: 'saved', note: 'Blocked: a.test' },
    { origin: 'first', isCurrent: false },
  ]);
  const { json: diff } = await privet.api('GET', `/api/history/diff?id=${versions[4].id}&against=current`);
  expect(diff.hunks).toEqual([{ oldStart: 1, newStart: 1, lines: ['-# five', '+# one'] }]);
  expect((await restore(privet, versions[1].id)).status).toBe(422);
  expect((await restore(privet, 999)).status).toBe(404);
  expect(await versionsOf(privet, 'config')).toEqual([]);
});

test('restoring keeps the encoding, and brings back a deleted file', async () => {
  const utf16 = (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le');
  const privet = await startPrivet({ config, files: { 'user.action': utf16('# café\r\n') } });
  const path = join(privet.folder, 'user.action');
  const [{ id }] = await versionsOf(privet);
  privet.write('user.action', utf16('# other\r\n'));
  expect((await restore(privet, id)).json.changed).toEqual(['user.action']);
  expect(readFileSync(path)).toEqual(utf16('# café\r\n'));
  expect((await versionsOf(privet))[0].note).toBe(`Restored version ${id}`);
  rmSync(path);
  expect((await restore(privet, id)).status).toBe(200);
  expect(readFileSync(path)).toEqual(utf16('# café\r\n'));
});

test('a backup holds the rule files only, and an import touches only those that are configured', async () => {
  const privet = await startPrivet({ config, files: { 'ca.key': 'key' } });
  const { json: backup } = await privet.api('GET', '/api/backup');
  expect(backup.files.map(({ name }: { name: string }) => name)).toEqual(['user.action', 'user.filter']);
  const before = privet.read('config');
  const { json } = await importFiles(privet, [
    ['config', 'config', 'enable-external-filters 1'],
    ['config', 'actions', '# x'],
    ['ca.key', 'filter', '# x'],
    ['../elsewhere/user.action', 'actions', '{+block}\nimported.test\n'],
  ]);
  expect(json).toMatchObject({ changed: ['user.action'], skipped: ['config', 'config', 'ca.key'] });
  expect([privet.read('config'), privet.read('ca.key')]).toEqual([before, 'key']);
  expect((await privet.ask('http://imported.test/')).status).toBe(403);
});

test('an import is all or nothing, and neither it nor a restore writes an external filter', async () => {
  const external = 'EXTERNAL-FILTER: copy Copies\ncat\n';
  const privet = await startPrivet({ config, filters: external });
  const [{ id }] = await versionsOf(privet, 'user.filter');
  privet.write('user.filter', '');
  expect((await restore(privet, id)).json.message).toContain('external filter');
  for (const [actions, filters] of [
    ['# new\n', external],
    ['# new\n', `\xef\xbb\xbf\xef\xbb\xbf${external}`],
    ['{+nonsense}\n', '# new\n'],
  ] as const) {
    const answer = await importFiles(privet, [
      ['user.action', 'actions', actions],
      ['user.filter', 'filter', filters],
    ]);
    expect(answer.status).toBe(422);
  }
  const damaged = {
    format: 'privet-backup',
    version: 1,
    files: [{ name: 'user.action', kind: 'actions', base64: '!' }],
  };
  expect((await privet.api('POST', '/api/backup', damaged)).json.message).toContain('damaged');
  expect([privet.read('user.action'), privet.read('user.filter')]).toEqual(['', '']);
});

test('with editing off or blocks enforced, nothing offers a way round', async () => {
  const actions = '{+block}\n/\n';
  const locked = await startPrivet({ actions });
  const [{ id }] = await versionsOf(locked);
  expect((await restore(locked, id)).status).toBe(403);
  expect((await importFiles(locked, [['user.action', 'actions', '']])).status).toBe(403);
  const enforced = await startPrivet({ actions, config: `${config}\nenforce-blocks 1` });
  for (const privet of [locked, enforced]) expect((await privet.ask('http://a.test/')).text).not.toContain('decide=');
});
