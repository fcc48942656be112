import { expect, test } from 'vitest';
import { NAVIGATION } from '../../shared/api/navigation.ts';
import { openApp } from '../support/page-checks.ts';
import { startPrivet } from '../support/privet.ts';

const privet = await startPrivet();
const PHONE = { width: 360, height: 640 };

test.each([
  ['the app', '/trace', true],
  ["the server's pages, without JavaScript,", '/show-url-info', false],
])('on a phone %s can be left through a menu, by keyboard', async (_name, path, javaScriptEnabled) => {
  const { page, expectClean } = await openApp(privet, { viewport: PHONE, javaScriptEnabled });
  const links = page.getByRole('navigation', { name: 'Main' }).getByRole('link');
  await page.goto(path);
  // The field takes the focus as it appears, which would be from the open menu.
  await page.getByRole('textbox', { name: 'URL' }).waitFor();
  await page.getByRole('button', { name: 'Menu' }).press('Enter');
  expect(await links.allInnerTexts()).toEqual(NAVIGATION.map(({ label }) => label));
  const last = await links.last().boundingBox();
  expect(last && last.y + last.height).toBeLessThan(PHONE.height);
  if (javaScriptEnabled) await expectClean();

  await page.keyboard.press('Tab');
  await page.keyboard.press('Enter');
  await page.waitForURL('/');
  await expect.poll(() => links.count()).toBe(0);
  await page.goto(path);
  expect((await page.getByRole('banner').boundingBox())?.height).toBeLessThan(60);

  await page.setViewportSize({ width: 1200, height: 800 });
  expect([await links.count(), await page.getByRole('button', { name: 'Menu' }).count()]).toEqual([
    NAVIGATION.length,
    0,
  ]);
});
