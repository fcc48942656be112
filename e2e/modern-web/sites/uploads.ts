import { createHash } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { buffer } from 'node:stream/consumers';
import type { Page } from 'playwright-core';
import { startSite } from '../support/hosting.ts';
import { sendPage } from '../support/responses.ts';

const FORM = `<form method="post" enctype="multipart/form-data">
<label>File <input type="file" name="file"></label><button>Send</button></form>`;

export const digestOf = (bytes: Uint8Array) => createHash('sha256').update(bytes).digest('hex');

async function receiptFor(request: IncomingMessage) {
  const headers = { 'Content-Type': request.headers['content-type'] ?? '' };
  const file = (await new Response(await buffer(request), { headers }).formData()).get('file');
  return file instanceof File ? `${file.name} ${digestOf(new Uint8Array(await file.arrayBuffer()))}` : 'No file';
}

export async function startUploadSite() {
  const site = await startSite('www.albums.test', async (request, response) => {
    sendPage(response, request.method === 'POST' ? `<h1>${await receiptFor(request).catch(String)}</h1>` : FORM);
  });

  async function upload(page: Page, path: string) {
    await page.goto(site.url);
    await page.getByLabel('File').setInputFiles(path);
    await page.getByRole('button', { name: 'Send' }).click();
    return page.getByRole('heading').textContent();
  }

  return { ...site, upload };
}
