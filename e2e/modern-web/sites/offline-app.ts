import { readFile } from 'node:fs/promises';
import type { Page } from 'playwright-core';
import { bundle } from '../support/bundle.ts';
import { startSite } from '../support/hosting.ts';
import { sendPage, sendScript } from '../support/responses.ts';

const REGISTER = `<script>navigator.serviceWorker.register('/worker.js')</script>`;

export async function startOfflineApp() {
  const worker = await readFile(await bundle('service-worker.ts', 'browser'), 'utf8');
  let edition = 0;

  const site = await startSite('app.notes.test', ({ url }, response) => {
    if (url === '/worker.js') sendScript(response, worker);
    else sendPage(response, `<h1>Edition ${++edition}</h1>${REGISTER}`);
  });

  async function open(page: Page) {
    const response = await page.goto(site.url);
    return { heading: await page.getByRole('heading').textContent(), isFromWorker: response?.fromServiceWorker() };
  }

  async function install(page: Page) {
    edition = 0;
    await open(page);
    await page.evaluate(() => navigator.serviceWorker.ready.then(() => {}));
  }

  const untilCached = (page: Page) =>
    page.evaluate(async () => {
      while (!(await caches.match('/'))) await new Promise(requestAnimationFrame);
    });

  return { ...site, install, open, untilCached };
}
