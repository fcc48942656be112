import { randomBytes } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Page } from 'playwright-core';
import { expect, vi } from 'vitest';
import { resumeDownloads, watchDownloads } from '../support/download-manager.ts';
import { makeGate } from '../support/gate.ts';
import { startSite } from '../support/hosting.ts';
import { sendPage, startFile } from '../support/responses.ts';

const CONTENT = randomBytes(2_000_000);
const VALIDATORS: Record<string, Record<string, string>> = {
  'tagged.bin': { ETag: '"release-3"' },
  'dated.bin': { 'Last-Modified': 'Tue, 03 Mar 2020 10:00:00 GMT' },
};
const NAMES = Object.keys(VALIDATORS);
const LINKS = NAMES.map((name) => `<a href="/${name}">${name}</a>`).join(' ');

export async function startDownloadSite() {
  const answers = new Map<string, string[]>();
  let cut = makeGate();

  const site = await startSite('www.files.test', (request, response) => {
    const name = request.url?.slice(1) ?? '';
    if (!NAMES.includes(name)) return sendPage(response, LINKS);
    const headers = { 'Content-Type': 'application/octet-stream', ...VALIDATORS[name] };
    const { status, from, body } = startFile(request, response, CONTENT, headers);
    const earlier = answers.get(name) ?? [];
    answers.set(name, [...earlier, `${status} from the ${from === 0 ? 'start' : 'middle'}`]);
    if (earlier.length > 0) return response.end(body);
    response.write(body.subarray(0, CONTENT.length / 2));
    return cut.opened.then(() => response.destroy(new Error('The line is cut')));
  });

  async function downloadAcrossCut(page: Page) {
    answers.clear();
    cut = makeGate();
    const { folder, downloads } = await watchDownloads(page);
    const untilAll = (holds: (download: ReturnType<typeof downloads>[number]) => boolean) =>
      expect.poll(() => downloads().filter(holds)).toHaveLength(NAMES.length);

    await page.goto(site.url);
    for (const name of NAMES) await page.getByText(name).click();
    await untilAll(({ receivedBytes }) => receivedBytes > 0);
    cut.open();
    await untilAll(({ state }) => state === 'canceled');
    await resumeDownloads(page, NAMES);

    const results: Record<string, unknown> = {};
    for (const name of NAMES) {
      // A file gets its name when it is complete.
      const saved = await vi.waitFor(() => readFile(join(folder, name)), { timeout: 20_000 });
      results[name] = { answers: answers.get(name), isExact: saved.equals(CONTENT) };
    }
    return results;
  }

  return { ...site, downloadAcrossCut };
}
