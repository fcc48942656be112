import { beforeAll, expect, test } from 'vitest';
import { type Origin, startOrigin } from '../support/origins.ts';
import { type Privet, startEditable, startPrivet } from '../support/privet.ts';

let site: Origin;

beforeAll(async () => {
  site = await startOrigin();
});

function choose(privet: Privet, choice: string, more = {}) {
  return privet.api('POST', '/api/quick-rules', { url: site.url, choice, scope: 'host', duration: 'always', ...more });
}
const undo = (privet: Privet, id: string) => privet.api('DELETE', `/api/quick-rules?id=${id}`);
const statusOf = async (privet: Privet, path = '/') => (await privet.ask(site.url + path)).status;

test('the newest choice wins, whichever came before and however long each lasts', async () => {
  const privet = await startEditable();
  const durations = ['always', 'always', 'always', 'hour', 'hour', 'always', 'hour', 'always'];
  for (const [step, duration] of durations.entries()) {
    const choice = step % 2 === 0 ? 'block' : 'allow';
    expect((await choose(privet, choice, { duration })).status).toBe(200);
    expect(await statusOf(privet)).toBe(choice === 'block' ? 403 : 200);
  }
  expect((await privet.api('GET', '/api/quick-rules')).json.rules).toEqual([]);
});

test('a lasting choice is written to user.action, and undone also after later ones', async () => {
  const privet = await startEditable({ actions: '# mine\r\n' });
  const first = await choose(privet, 'block', { url: `${site.url}/a.gif?x=1`, scope: 'url' });
  expect(first.json).toMatchObject({ file: 'user.action', line: 4, pattern: '127.0.0.1/a\\.gif(\\?|$)' });
  const afterFirst = privet.read('user.action');
  expect([await statusOf(privet, '/a.gif?y'), await statusOf(privet, '/a.gifs')]).toEqual([403, 200]);
  await undo(privet, (await choose(privet, 'fragile')).json.id);
  expect(privet.read('user.action')).toBe(afterFirst);
  await choose(privet, 'block', { url: 'other.test' });
  await undo(privet, first.json.id);
  expect(await statusOf(privet, '/a.gif')).toBe(200);
  expect(privet.read('user.action')).toBe('# mine\r\n\r\n\r\n{ +block{You chose to block this.} }\r\nother.test\r\n');
  expect((await undo(privet, first.json.id)).status).toBe(404);
});

test.each(['always', 'hour'])('"this site is broken" gives a site its cookies back: %s', async (duration) => {
  const privet = await startEditable({ actions: '{+block +crunch-outgoing-cookies}\n/\n' });
  await choose(privet, 'fragile', { duration });
  await privet.ask(site.url, { headers: { Cookie: `for=${duration}` } });
  expect(site.last().headers.cookie).toBe(`for=${duration}`);
});

test('a choice for an hour touches no file, is named on the block page and can be ended', async () => {
  const privet = await startEditable();
  const { json: rule } = await choose(privet, 'block', { duration: 'hour' });
  expect((await privet.ask(site.url)).text).toContain('a temporary rule');
  expect((await privet.api('GET', '/api/quick-rules')).json.rules).toEqual([rule]);
  expect(privet.read('user.action')).toBe('');
  await undo(privet, rule.id);
  expect(await statusOf(privet)).toBe(200);
});

test('where a later file overrules user.action, the choice goes there', async () => {
  const config = 'enable-edit-actions 1\nactionsfile last.action';
  const privet = await startPrivet({ config, files: { 'last.action': '{+block}\n/\n' } });
  expect((await choose(privet, 'allow')).json.file).toBe('last.action');
  expect(await statusOf(privet)).toBe(200);
});

test('clicks at the same time are all kept', async () => {
  const privet = await startEditable();
  const hosts = ['a.test', 'b.test', 'c.test'];
  await Promise.all(hosts.map((url) => choose(privet, 'block', { url })));
  for (const host of hosts) expect(privet.read('user.action')).toContain(`\n${host}\n`);
});

test('a choice that cannot work is refused with the cause', async () => {
  const actions = '{+block}\nNO-REQUEST-TAG:x\n';
  const privet = await startEditable({ actions });
  const refusal = async (more: object) => (await choose(privet, 'allow', more)).json.message;
  expect(await refusal({})).toContain('overruled by user.action, line 2');
  expect(await refusal({ duration: 'hour' })).toContain('overruled by user.action, line 2');
  expect(await refusal({ url: 'http://*.test/' })).toContain('plain host name');
  expect(await refusal({ url: 'https://a.test/path', scope: 'url' })).toContain('cannot see paths');
  expect(privet.read('user.action')).toBe(actions);
  expect((await choose(await startPrivet(), 'block')).status).toBe(403);
});
