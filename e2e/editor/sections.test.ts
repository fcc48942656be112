import { expect, test } from 'vitest';
import { startOrigin } from '../support/origins.ts';
import { startEditable, startPrivet } from '../support/privet.ts';
import { addPatterns, openEditor, press, save, setAction } from './support.ts';

test('a pasted URL becomes a pattern, which is explained and can be tried', async () => {
  const origin = await startOrigin();
  const url = `${origin.url}/news/a.html?id=1`;
  const { page, dialog, expectClean } = await openEditor(await startEditable({ shipped: true }), '?edit=new', {
    via: 'proxy',
  });
  await dialog.getByRole('textbox', { name: 'Patterns' }).fill(url);
  await press(page, 'This path');
  await dialog.getByText('Paths that start with /news/a.html on 127.0.0.1').waitFor();
  await dialog.getByLabel('Try it on an address').fill(`${origin.url}/news/a-html`);
  await dialog.getByText('Does not match').waitFor();
  await dialog.getByLabel('Try it on an address').fill(url);
  await dialog.getByText('Matches', { exact: true }).waitFor();
  await setAction(page, 'block', 'On');
  await expectClean();
});

test('a pasted URL is blocked, tried and saved through config.privoxy.org', async () => {
  const origin = await startOrigin();
  const privet = await startEditable({ shipped: true });
  const url = `${origin.url}/news/a.html?id=1`;
  const before = privet.read('user.action');
  expect((await privet.ask(url)).status).toBe(200);
  const { page, dialog, expectClean } = await openEditor(privet, '', { via: 'proxy' });
  await page.getByRole('button', { name: 'Set to Medium' }).waitFor();
  await press(page, 'New section');
  await dialog.getByRole('textbox', { name: 'Patterns' }).fill(url);
  await press(page, 'This path');
  await (await setAction(page, 'block', 'On')).getByLabel('Reason').fill('No #1 {news}');
  await press(page, 'Add section');

  await press(page, 'Try before saving');
  await dialog.getByText('this would newly block 1 and unblock 0').waitFor();
  expect(await dialog.getByRole('list', { name: 'Newly blocked' }).innerText()).toContain(url);
  await expectClean();
  expect(privet.read('user.action')).toBe(before);
  await save(page);
  const pattern = `127.0.0.1:${origin.port}/news/a\\.html`;
  expect(privet.read('user.action')).toBe(`${before}\n{ +block{No \\#1 {news\\}} }\n${pattern}\n`);
  expect(await privet.ask(url)).toMatchObject({ status: 403, text: expect.stringContaining('No #1 {news}') });
});

const ALLOW = '{ -block }\r\n/a\r\n';
const BLOCK = '# Ads\r\n{+block}\r\n /a # why\r\n /b\r\n ads.test\r\n';

test('patterns are changed, removed and added', async () => {
  const origin = await startOrigin();
  const privet = await startEditable({
    actions: '{ -block }\r\n/a\r\n\r\n# Ads\r\n{+block}\r\n /old # why\r\n /gone\r\n',
  });
  const { page, dialog, expectClean } = await openEditor(privet, '?f=0', { colorScheme: 'dark' });
  await page.getByRole('button', { name: /^\/old/ }).click();
  await dialog.getByRole('textbox', { name: 'Pattern' }).fill('/a(');
  await dialog.getByText('not a usable regular expression').waitFor();
  await press(page, 'Apply');
  await dialog.getByRole('alert').waitFor();
  await dialog.getByRole('textbox', { name: 'Pattern' }).fill('/a');
  await press(page, 'Apply');
  await press(page, 'Remove /gone');
  await addPatterns(page, '/b\n# a list\nhttps://ads.test/\n/a');
  await expectClean();
  await save(page);

  expect(privet.read('user.action')).toBe(`${ALLOW}\r\n${BLOCK}`);
  expect((await privet.ask(`${origin.url}/a`)).status).toBe(403);
});

test('sections are switched off, duplicated, moved and removed', async () => {
  const origin = await startOrigin();
  const privet = await startEditable({ actions: `${ALLOW}\r\n${BLOCK}` });
  const statusOf = async (path: string) => (await privet.ask(origin.url + path)).status;
  const { page } = await openEditor(privet, '?f=0');
  const choose = async (line: number, item: string) => {
    await press(page, `More for the section on line ${line}`);
    await page.getByRole('menuitem', { name: item }).click();
  };

  await page.getByLabel('Use the section on line 5').press('Space');
  await save(page);
  expect(privet.read('user.action')).toContain('#off# {+block}\r\n#off#  /a # why\r\n');
  expect(await statusOf('/b')).toBe(200);
  await page.getByLabel('Use the section on line 5').press('Space');
  await choose(1, 'Duplicate');
  await choose(4, 'Move down');
  await choose(1, 'Remove section');
  await save(page);
  expect(privet.read('user.action')).toBe(`\r\n${BLOCK}\r\n${ALLOW}`);
  expect([await statusOf('/a'), await statusOf('/b')]).toEqual([200, 403]);
});

test('the action form keeps aliases and comments, and orders filters', async () => {
  const origin = await startOrigin(() => ({ headers: { 'Content-Type': 'text/html' }, body: 'a' }));
  const privet = await startEditable({
    actions: '{{alias}}\nquiet = +hide-user-agent{Quiet}\n{ \\\n quiet # mine \\\n +block \\\n}\n/\n',
    filters: 'FILTER: first Turns a into b.\ns/a/b/\nFILTER: second\ns/b/c/\n',
  });
  const { page, dialog, expectClean } = await openEditor(privet, '?f=user&line=7&edit=actions');
  await setAction(page, 'block', 'Unchanged');
  const filter = await setAction(page, 'filter', 'On');
  await press(page, 'Apply');
  await dialog.getByText('filter needs a value').waitFor();
  for (const name of ['second', 'first']) {
    await filter.getByRole('combobox', { name: 'Filter to turn on' }).click();
    await page.getByRole('option', { name }).click();
  }
  await press(page, 'Move first up');
  await expectClean();
  const header = await setAction(page, 'add-header', 'On');
  await press(page, 'Add a header to turn on');
  await header.getByLabel('Header 1').fill('X-One: 1');
  await (await setAction(page, 'hide-referrer', 'On')).getByText('Always remove it', { exact: true }).click();
  await press(page, 'Apply');
  await save(page);
  const actions = [
    'quiet # mine',
    '+filter{first}',
    '+filter{second}',
    '+add-header{X-One: 1}',
    '+hide-referrer{block}',
  ];
  const heading = `{ \\\n${actions.map((action) => ` ${action} \\\n`).join('')}}`;
  expect(privet.read('user.action')).toBe(`{{alias}}\nquiet = +hide-user-agent{Quiet}\n${heading}\n/\n`);
  expect((await privet.ask(origin.url, { headers: { 'User-Agent': 'Loud' } })).text).toBe('c');
  expect(origin.requests[0]?.headers).toMatchObject({ 'user-agent': 'Quiet', 'x-one': '1' });
});

test('an alias is renamed, changed and added', async () => {
  const origin = await startOrigin();
  const section = (alias: string) => `{ \\\n ${alias} # mine \\\n +add-header{X-One: 1} \\\n}\n/\n`;
  const privet = await startEditable({ actions: `{{alias}}\nquiet = +hide-user-agent{Quiet}\n${section('quiet')}` });
  const { page, dialog, expectClean } = await openEditor(privet, '?f=user');
  await page.getByRole('tab', { name: 'Aliases' }).click();
  await press(page, 'Edit quiet');
  await dialog.getByLabel('Name').fill('calm');
  await dialog.getByRole('textbox', { name: 'User agent' }).fill('Calm');
  await press(page, 'Apply');
  await press(page, 'New alias');
  await dialog.getByLabel('Name').fill('open');
  await setAction(page, 'block', 'Off');
  await press(page, 'Add alias');
  await expectClean();
  await save(page);
  expect(privet.read('user.action')).toBe(
    `{{alias}}\ncalm = +hide-user-agent{Calm}\nopen = -block\n${section('calm')}`,
  );
  await privet.ask(origin.url, { headers: { 'User-Agent': 'Loud' } });
  expect(origin.requests[0]?.headers).toMatchObject({ 'user-agent': 'Calm' });
});

test('in a file of 100,000 patterns, search leads to a line, which can be edited', async () => {
  const patterns = Array.from({ length: 100_000 }, (_, index) => `.host${index}.test\n`).join('');
  const privet = await startEditable({ actions: `{ +block }\n${patterns}`, filters: '# host77777\\.test\n' });
  const { page, dialog, expectClean } = await openEditor(privet, '?view=search');
  await page.getByRole('searchbox').fill('HOST77777.test');
  await page.getByRole('region', { name: 'user.filter' }).waitFor();
  await expectClean();
  await page.getByRole('region', { name: 'user.action' }).getByRole('link').click();
  const marked = page.locator('.row[aria-current=true]');
  await expect.poll(() => marked.innerText()).toContain('.host77777.test');
  expect(await page.locator('.row').count()).toBeLessThan(100);
  await marked.getByRole('button').first().click();
  await dialog.getByRole('textbox', { name: 'Pattern' }).fill('new.test');
  await press(page, 'Apply');
  await save(page);
  expect(privet.read('user.action') === `{ +block }\n${patterns.replace('.host77777.', 'new.')}`).toBe(true);
  expect((await privet.ask('http://new.test/')).status).toBe(403);
});

test('with editing off, the rules can be read but not changed', async () => {
  const privet = await startPrivet({ actions: '{ +block }\nads.test\n' });
  const { page, expectClean } = await openEditor(privet, '?f=user.action&line=1&edit=actions');
  await page.getByText('Editing is off').waitFor();
  expect(await page.getByRole('button', { name: /^ads\.test/ }).isDisabled()).toBe(true);
  expect(await page.getByRole('button', { name: /New section|Edit actions|Remove|Apply/ }).count()).toBe(0);
  await expectClean();
  await page.getByRole('tab', { name: 'Text' }).click();
  await page.getByRole('textbox').pressSequentially('x');
  expect(await page.getByRole('textbox').innerText()).not.toContain('x');
  await page.goto('/edit-actions-list?f=config');
  await page.getByText('There is no file “config”').waitFor();
});
