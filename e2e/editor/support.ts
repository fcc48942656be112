import type { Page } from 'playwright-core';
import { openApp } from '../support/page-checks.ts';
import type { Privet } from '../support/privet.ts';

export async function openEditor(privet: Privet, query = '', options: Parameters<typeof openApp>[1] = {}) {
  const app = await openApp(privet, options);
  await app.page.goto(`/edit-actions-list${query}`);
  return { ...app, dialog: app.page.getByRole('dialog') };
}

export function press(page: Page, name: string) {
  return page.getByRole('button', { name, exact: true }).last().click();
}

export async function save(page: Page) {
  await press(page, 'Save');
  await page.getByRole('region', { name: 'Unsaved changes' }).waitFor({ state: 'detached' });
}

/** In an open action form, finds an action and sets it on, off or unchanged. Gives its part of the form. */
export async function setAction(page: Page, name: string, state: 'On' | 'Off' | 'Unchanged') {
  await page.getByRole('searchbox', { name: 'Actions' }).fill(name);
  const row = page.getByRole('group', { name, exact: true });
  await row
    .getByRole('radiogroup', { name: `State of ${name}` })
    .getByText(state, { exact: true })
    .click();
  return row;
}

export async function addPatterns(page: Page, typed: string) {
  await press(page, 'Add patterns');
  await page.getByRole('textbox', { name: 'Patterns' }).fill(typed);
  await press(page, 'Add');
}
