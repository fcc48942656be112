import { expect, test } from 'vitest';
import { openApp } from './support/page-checks.ts';
import { startPrivet } from './support/privet.ts';

test('a switch of preset can be undone', async () => {
  const privet = await startPrivet({ shipped: true });
  const { page, expectClean } = await openApp(privet, { via: 'proxy' });
  const before = privet.read('default.action');
  await page.goto('/edit-actions-list?f=default');
  await page.getByRole('button', { name: 'Set to Medium' }).click();
  await page.getByRole('button', { name: 'Set to Medium', pressed: true }).waitFor();
  await expectClean();
  await page.getByRole('button', { name: 'Undo' }).click();
  await expect.poll(() => privet.read('default.action')).toBe(before);
});
