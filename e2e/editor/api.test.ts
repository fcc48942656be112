import { chmodSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { startOrigin } from '../support/origins.ts';
import { type Privet, startEditable, startPrivet } from '../support/privet.ts';

const read = (privet: Privet, query: string) => privet.api('GET', `/api/editor/file?${query}`);

async function draftOf(privet: Privet, f: string, text: string) {
  return { f, text, version: (await read(privet, `f=${f}`)).json.version };
}

async function put(privet: Privet, f: string, text: string) {
  return privet.api('PUT', '/api/editor/files', { drafts: [await draftOf(privet, f, text)] });
}

test('opens the files that the configuration names, by name or index and in pages, and no other', async () => {
  const privet = await startEditable({ actions: '{ +block }\r\na\rb\nc', files: { 'other.action': '{ +block }\n' } });
  for (const f of ['user', 'user.action', '0', join(privet.folder, 'user.action')]) {
    expect((await read(privet, `f=${f}&from=2&count=2`)).json).toMatchObject({ totalLines: 4, text: 'a\rb\n' });
  }
  expect((await read(privet, 'f=user&from=4')).json.text).toBe('c');
  expect((await read(privet, 'f=user&from=9')).json.text).toBe('');
  for (const f of ['config', 'other.action', join(privet.folder, 'config'), '../user.action', '2', '-1']) {
    expect((await read(privet, `f=${f}`)).status).toBe(404);
    expect((await privet.api('PUT', '/api/editor/files', { drafts: [{ f, version: '', text: '' }] })).status).toBe(404);
  }
});

test('saves nothing while editing is off', async () => {
  const privet = await startPrivet({ actions: '{ +block }\n' });
  expect((await put(privet, 'user', '')).status).toBe(403);
  expect(privet.read('user.action')).toBe('{ +block }\n');
});

test('refuses a draft with an error, an outdated draft and a read-only file', async () => {
  const privet = await startEditable({ actions: '# one\n' });
  const invalid = await put(privet, 'user', '\n{ +blok }\n');
  expect(invalid).toMatchObject({ status: 422, json: { diagnostics: [{ line: 2 }] } });
  const outdated = await draftOf(privet, 'user', '# mine\n');
  privet.write('user.action', '# two\n');
  expect((await privet.api('PUT', '/api/editor/files', { drafts: [outdated] })).status).toBe(409);
  chmodSync(join(privet.folder, 'user.action'), 0o444);
  expect(await put(privet, 'user', '')).toMatchObject({
    status: 507,
    json: { message: expect.stringContaining('read-only') },
  });
  expect(privet.read('user.action')).toBe('# two\n');
});

test('writes and changes no external filter, also not in a text that is read back as one', async () => {
  const filters = 'EXTERNAL-FILTER: copy\ncat\n';
  const privet = await startEditable({ filters });
  const other = 'EXTERNAL-FILTER: other\ncat\n';
  const disguised = [`\xef\xbb\xbf${other}`, Buffer.from(other, 'utf16le').toString('latin1'), `#\u010a${other}`];
  for (const text of [filters + other, filters.replace('cat', 'tac'), ...disguised]) {
    expect((await put(privet, 'user.filter', text)).status).toBe(403);
  }
  expect(privet.read('user.filter')).toBe(filters);
  expect((await put(privet, 'user.filter', `${filters}FILTER: plain\ns/a/b/\n`)).status).toBe(200);
});

test('saves a UTF-16 file as UTF-16', async () => {
  const inUtf16 = (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le');
  const privet = await startEditable({ files: { 'user.action': inUtf16('# café\r\n') } });
  await put(privet, 'user', `${(await read(privet, 'f=user')).json.text}{ +block }\r\n`);
  expect(readFileSync(join(privet.folder, 'user.action'))).toEqual(inUtf16('# café\r\n{ +block }\r\n'));
});

test('two broken files, one of them never loaded, are mended in one save', async () => {
  const privet = await startEditable({ files: { 'new.action': '{ +blok }\n' } });
  privet.write('user.action', 'stray\n');
  privet.write('config', `${privet.read('config')}actionsfile new\n`);
  await expect.poll(async () => (await read(privet, 'f=new')).status).toBe(200);
  const drafts = [await draftOf(privet, 'user', ''), await draftOf(privet, 'new', '{ +block }\nads.test\n')];
  expect((await privet.api('PUT', '/api/editor/files', { drafts })).status).toBe(200);
  expect((await privet.ask('http://ads.test/')).status).toBe(403);
});

test('replays the recent requests against a draft, and sends and saves nothing', async () => {
  const origin = await startOrigin();
  const actions = '{ +block }\n/old\n';
  const privet = await startEditable({ actions });
  for (const path of ['/old', '/new', '/new', '/agent', '/same']) await privet.ask(origin.url + path);
  const drafts = [await draftOf(privet, 'user', '{ +block{Ads} }\n/new\n{ +hide-user-agent{x} }\n/agent\n')];
  const replay = async () => (await privet.api('POST', '/api/editor/replay', { drafts })).json;
  await expect.poll(replay).toEqual({
    replayed: 4,
    blocked: { total: 1, examples: [{ url: `${origin.url}/new`, detail: 'Blocked: Ads (user.action, line 2)' }] },
    unblocked: { total: 1, examples: [{ url: `${origin.url}/old`, detail: 'Allowed.' }] },
    changed: { total: 1, examples: [{ url: `${origin.url}/agent`, detail: 'Gets +hide-user-agent{x}' }] },
  });
  expect(origin.requests).toHaveLength(4);
  expect(privet.read('user.action')).toBe(actions);
});

test('stops a tried pattern and a tried job that would backtrack for ever', async () => {
  const privet = await startEditable();
  const text = `${'a'.repeat(60)}!`;
  const pattern = await privet.api('POST', '/api/editor/try-pattern', {
    pattern: '/(a+)+$',
    subject: `a.test/${text}`,
  });
  expect(pattern.json.result).toBe('too slow');
  const trial = { kind: 'filter', jobs: 's/x/y/\ns/(a+)+$/b/', sample: text, url: 'a.test' };
  const job = await privet.api('POST', '/api/editor/try-filter', trial);
  expect(job).toMatchObject({ status: 422, json: { message: expect.stringMatching(/^Jobs:2: .* took over 2 s/) } });
});

test('tries a header filter on each header, and never an external filter', async () => {
  const privet = await startEditable();
  const trial = { jobs: 's/^B: (.*)/$1 at $host/D', sample: 'A: 1\nB: 2', url: 'a.test' };
  const run = (kind: string) => privet.api('POST', '/api/editor/try-filter', { ...trial, kind });
  expect((await run('client-header-filter')).json.text).toBe('A: 1\n2 at a.test');
  expect((await run('client-header-tagger')).json.text).toBe('2 at a.test');
  expect((await run('external-filter')).status).toBe(422);
});
