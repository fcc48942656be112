// Playwright gives a download up at its first interruption, so this uses Chromium's own means.

import type { Page } from 'playwright-core';
import { scratchFolder } from '../../support/privet.ts';

/** Sends the profile's downloads to a new folder, and follows how far each is. */
export async function watchDownloads(page: Page) {
  const folder = scratchFolder();
  const progress = new Map<string, { state: string; receivedBytes: number }>();
  const session = await page.context().newCDPSession(page);
  const { browserContextId } = (await session.send('Target.getTargetInfo')).targetInfo;
  session.on('Browser.downloadProgress', (event) => progress.set(event.guid, event));
  await session.send('Browser.setDownloadBehavior', {
    behavior: 'allow',
    browserContextId,
    downloadPath: folder,
    eventsEnabled: true,
  });
  return { folder, downloads: () => [...progress.values()] };
}

/** Presses "Resume" in the list of downloads. Chromium does not resume unasked after a cut on HTTP/2. */
export async function resumeDownloads(page: Page, names: string[]) {
  const list = await page.context().newPage();
  await list.goto('chrome://downloads');
  for (const name of names) {
    await list.getByRole('row', { name }).getByRole('button', { name: 'More actions' }).click();
    await list.getByRole('menuitem', { name: 'Resume' }).click();
  }
  await list.close();
}
