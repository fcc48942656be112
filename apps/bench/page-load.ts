// What a person feels: the time that Chromium takes for a page, with inspection and lists, against no proxy.

import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Browser, chromium } from 'playwright-core';
import { CHROMIUM_ARGUMENTS, proxyAt } from './chromium.ts';
import { SEVEN_LISTS } from './corpus.ts';
import type { Origin } from './origin.ts';
import { CORES, moveTo, runTool, SCRATCH } from './processes.ts';
import { PRIVET, SHIPPED_FOLDER, SHIPPED_RULES, scratchFile, startProxy } from './proxies.ts';
import { median, printRow, rounded } from './report.ts';
import { DELAY_MILLISECONDS, PARTS, SLOW_HOST, startSlowSite } from './slow-site.ts';

export const CHROMIUM = '/usr/bin/chromium';

const LOADS = 21;
const WARM_UP_LOADS = 3;
const ALL_CORES = `${CORES.proxy},${CORES.others}`;
/** A new window keeps Chromium busy for a while. */
const SETTLE_MILLISECONDS = 400;

interface Load {
  readonly milliseconds: number;
  readonly parts: number;
  readonly isAdvertHidden: boolean;
}

/** Runs in the page. */
const MEASURE = `({
  milliseconds: performance.getEntriesByType('navigation')[0].loadEventStart,
  parts: window.scriptsRun + [...document.images].filter((image) => image.naturalWidth > 0).length,
  isAdvertHidden: getComputedStyle(document.querySelector('.ad-slot')).display === 'none',
})`;

async function mediumWithLists({ inspectionConfig }: Origin, port: number): Promise<string> {
  const folder = join(SCRATCH, 'medium');
  cpSync(SHIPPED_FOLDER, folder, { recursive: true });
  await runTool([process.execPath, PRIVET, 'preset', 'Medium', '--config', join(folder, 'config')]);
  const openPort = scratchFile('port.action', `{+limit-connect{${port}}}\n${SLOW_HOST}\n`);
  return [SHIPPED_RULES.replace(SHIPPED_FOLDER, folder), `actionsfile ${openPort}`, inspectionConfig, SEVEN_LISTS].join(
    '\n',
  );
}

/** In a fresh profile, so with an empty cache and no connection. */
async function timeLoad(browser: Browser, url: string, proxyPort?: number): Promise<number> {
  const proxy = proxyAt(proxyPort);
  const context = await browser.newContext({ proxy });
  const page = await context.newPage();
  await sleep(SETTLE_MILLISECONDS);
  await page.goto(url);
  const { milliseconds, parts, isAdvertHidden } = await page.evaluate<Load>(MEASURE);
  await context.close();
  if (parts !== PARTS.images + PARTS.scripts) throw new Error(`only ${parts} parts of the page came`);
  if (proxy && !isAdvertHidden) throw new Error('the page came through unfiltered');
  return milliseconds;
}

/** Browser, site and proxy share both cores, as they would a user's. */
export async function printPageLoad(origin: Origin): Promise<void> {
  const site = await startSlowSite();
  const proxy = await startProxy('Privet', await mediumWithLists(origin, site.port), ALL_CORES);
  moveTo(ALL_CORES);
  const browser = await chromium.launch({
    executablePath: CHROMIUM,
    args: [...CHROMIUM_ARGUMENTS, '--ignore-certificate-errors'],
  });
  const ways = [undefined, proxy.port].map((proxyPort) => ({ proxyPort, times: [] as number[] }));
  try {
    for (let load = -WARM_UP_LOADS; load < LOADS; load++) {
      for (const { proxyPort, times } of load % 2 === 0 ? ways : ways.toReversed()) {
        const time = await timeLoad(browser, `https://${SLOW_HOST}:${site.port}/`, proxyPort);
        if (load >= 0) times.push(time);
      }
    }
  } finally {
    await Promise.all([browser.close(), proxy.stop()]);
    site.close();
    moveTo(CORES.others);
  }
  const [direct = 0, inspected = 0] = ways.map(({ times }) => median(times));
  printRow(
    `Inspected page load in Chromium, ${PARTS.images + PARTS.scripts} parts after ${DELAY_MILLISECONDS} ms each`,
    `${rounded(inspected)} ms against ${rounded(direct)} ms direct (${rounded(inspected / direct)}x)`,
    'within 1.25x',
  );
}
