import { chmodSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { startOrigin } from '../support/origins.ts';
import { startEditable } from '../support/privet.ts';
import { addPatterns, openEditor, press, save } from './support.ts';

test('typing in the text view keeps odd bytes and line ends', async () => {
  const origin = await startOrigin(() => ({ headers: { 'Content-Type': 'text/html' }, body: 'cat fish' }));
  const bytes = 'FILTER: pets caf\xe9 \xc3\xa9\r\ns/cat/dog/ # \xff\r\n# lone\r# last';
  const privet = await startEditable({
    actions: '{ +filter{pets} }\n/\n',
    files: { 'user.filter': Buffer.from(bytes, 'latin1') },
  });
  const { page, expectClean } = await openEditor(privet, '?f=user.filter&line=2');
  expect(await page.locator('.cm-line[aria-current]').innerText()).toContain('s/cat/dog/');
  await page.getByRole('textbox').focus();
  await page.keyboard.press('Control+a');
  await page.keyboard.press('Delete');
  await page.keyboard.press('Control+z');
  await page.getByText('s/cat/dog/').click();
  await page.keyboard.press('End');
  await page.keyboard.type('!\ns/fish/bird/');
  await expectClean();
  await save(page);
  expect(readFileSync(join(privet.folder, 'user.filter'), 'latin1')).toBe(
    bytes.replace('\xff', '\xff!\r\ns/fish/bird/'),
  );
  expect((await privet.ask(origin.url)).text).toBe('dog bird');
});

test('the playground runs the draft, and jobs that are typed into it', async () => {
  const privet = await startEditable({ filters: 'FILTER: pets\ns/cat/dog/\n' });
  const { page, expectClean } = await openEditor(privet, '?f=user.filter&line=2');
  await page.getByText('s/cat/dog/').click();
  await page.keyboard.press('End');
  await page.keyboard.type('\ns/fish/bird/');
  await page.getByRole('tab', { name: 'Playground' }).click();
  await page.getByLabel('Sample').fill('<b>cat</b> fish');
  const after = page.getByRole('region', { name: 'After' });
  await expect.poll(() => after.locator('pre').innerText()).toBe('<b>dog</b> bird');
  await page.getByLabel('Jobs').fill('s/(/x/');
  await page.getByText(/^Line 1: /).waitFor();
  await expectClean();
});

test('a file that is broken on disk opens as text, shows its error in place and is mended', async () => {
  const privet = await startEditable();
  privet.write('user.action', '{ +blok }\nads.test\n');
  await expect.poll(() => privet.output()).toContain('+blok');
  const { page, expectClean } = await openEditor(privet, '?f=user', { colorScheme: 'dark' });
  await page.locator('.cm-lintRange-error').first().waitFor();
  await page.getByText('1 error to mend').waitFor();
  await expectClean();
  await page.getByRole('textbox').focus();
  for (let step = 0; step < '{ +blo'.length; step++) await page.keyboard.press('ArrowRight');
  await page.keyboard.type('c');
  await page.locator('.cm-lintRange-error').first().waitFor({ state: 'detached' });
  await save(page);
  expect(privet.read('user.action')).toBe('{ +block }\nads.test\n');
  expect((await privet.ask('http://ads.test/')).status).toBe(403);
});

const PHONE = { viewport: { width: 390, height: 800 } };

test('a draft outlasts a failed save', async () => {
  const privet = await startEditable({ actions: '{ +block }\na.test\n' });
  const path = join(privet.folder, 'user.action');
  const { page, expectClean } = await openEditor(privet, '?f=user', PHONE);
  await addPatterns(page, 'mine.test');
  chmodSync(path, 0o444);
  await press(page, 'Save');
  await page.getByText('the file is read-only').waitFor();
  await expectClean();
  chmodSync(path, 0o644);
  await save(page);
  expect(privet.read('user.action')).toBe('{ +block }\na.test\nmine.test\n');
});

test('a draft outlasts another screen, a reload and a conflict', async () => {
  const privet = await startEditable({ actions: '{ +block }\na.test\n' });
  const { page, dialog, expectClean } = await openEditor(privet, '?f=user', PHONE);
  await addPatterns(page, 'mine.test');

  page.on('dialog', (question) => question.accept());
  await press(page, 'Menu');
  await page.getByRole('link', { name: 'Status' }).click();
  await page.waitForURL(/show-status/);
  privet.write('user.action', '{ +block }\ntheirs.test\na.test\n');
  await page.goBack();
  await page.reload();
  await press(page, 'Compare');
  const addedIn = (name: string) =>
    dialog.getByRole('region', { name }).locator('.added td:last-child').allInnerTexts();
  await expect.poll(() => addedIn('Changed on disk')).toEqual(['theirs.test']);
  expect(await addedIn('Changed by you')).toEqual(['mine.test']);
  await expectClean();
  await press(page, 'Keep both');
  await save(page);
  expect(privet.read('user.action')).toBe('{ +block }\ntheirs.test\na.test\nmine.test\n');
  expect((await privet.ask('http://mine.test/')).status).toBe(403);

  // With nothing unsaved, the editor follows the disk.
  privet.write('user.action', '{ +block }\nlater.test\n');
  await press(page, 'Remove later.test');
  await press(page, 'Discard');
  await page.getByRole('button', { name: 'Remove later.test' }).waitFor();
});
