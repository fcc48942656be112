import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { createBrotliCompress, createGzip } from 'node:zlib';
import type { Page } from 'playwright-core';
import type * as Server from '../bundled/react-server.ts';
import { bundle } from '../support/bundle.ts';
import { makeGate } from '../support/gate.ts';
import { startSite } from '../support/hosting.ts';
import { HTML, sendScript } from '../support/responses.ts';

const VERSIONS = {
  18: { alias: { react: 'react-18', 'react-dom': 'react-dom-18' }, coding: 'gzip', compressor: createGzip },
  19: { alias: {}, coding: 'br', compressor: createBrotliCompress },
};

/** What `bundled/react-client.ts` gives the page. */
declare const app: { version: string; errors: string[]; redraw(): void };

export async function startReactSite(version: keyof typeof VERSIONS) {
  const { alias, coding, compressor } = VERSIONS[version];
  const client = await readFile(await bundle('react-client.ts', 'browser', alias), 'utf8');
  const { render }: typeof Server = createRequire(import.meta.url)(await bundle('react-server.ts', 'node', alias));
  let rest = makeGate();

  const site = await startSite(`www.react${version}.test`, (request, response) => {
    if (request.url === '/client.js') return sendScript(response, client);
    // React flushes the compressor after each part.
    const compressing = compressor();
    compressing.pipe(response.writeHead(200, { ...HTML, 'Content-Encoding': coding }));
    render(compressing, rest.opened);
  });

  return {
    ...site,
    async openShell(page: Page) {
      rest = makeGate();
      await page.goto(site.url, { waitUntil: 'commit' });
    },
    sendRest: () => rest.open(),
    redraw: (page: Page) => page.evaluate(() => app.redraw()),
    report: (page: Page) => page.evaluate(() => ({ version: Number.parseInt(app.version, 10), errors: app.errors })),
  };
}
