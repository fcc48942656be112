// What a person feels: the time that Chromium takes for a page, with inspection and lists, against no proxy.

import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Browser, chromium } from 'playwright-core';
import { CHROMIUM_ARGUMENTS, proxyAt } from './chromium.ts';
import { SEVEN_LISTS } from './corpus.ts';
import type { Origin } from './origin.ts';
import { CORES, moveTo, runTool, SCRATCH, type Service } from './processes.ts';
import { PRIVET, SHIPPED_FOLDER, SHIPPED_RULES, scratchFile, withProxies } from './proxies.ts';
import { median, printHeading, printRow, rounded } from './report.ts';
import { type Bench, interleave } from './rounds.ts';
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
  await runTool([...PRIVET.command, 'preset', 'Medium', '--config', join(folder, 'config')]);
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

async function timeLoads(url: string, proxies: readonly Service[]): Promise<number[]> {
  moveTo(ALL_CORES);
  const browser = await chromium.launch({
    executablePath: CHROMIUM,
    args: [...CHROMIUM_ARGUMENTS, '--ignore-certificate-errors'],
  });
  try {
    const ports = [undefined, ...proxies.map(({ port }) => port)];
    return (await interleave(ports, LOADS, (port) => timeLoad(browser, url, port), WARM_UP_LOADS)).map(median);
  } finally {
    await browser.close();
    moveTo(CORES.others);
  }
}

/** Browser, site and proxy share both cores, as they would a user's. */
export async function printPageLoad({ origin, privets }: Bench): Promise<void> {
  const site = await startSlowSite();
  const print = async (proxies: Service[]): Promise<void> => {
    const [direct = 0, ...inspected] = await timeLoads(`https://${SLOW_HOST}:${site.port}/`, proxies);
    const title = `Inspected page load in Chromium, ${PARTS.images + PARTS.scripts} parts after ${DELAY_MILLISECONDS} ms each`;
    printHeading(title, 'Direct', 'Inspected', 'Ratio', 'Must / aim', 'Peak MB');
    for (const [index, time] of inspected.entries()) {
      const times = [direct, time].map((milliseconds) => `${rounded(milliseconds)} ms`);
      const peak = rounded(proxies[index]?.megabytes('peak') ?? 0);
      printRow(privets[index]?.name ?? '', ...times, `**${rounded(time / direct)}x**`, '1.25x / 1.05x', peak);
    }
  };
  await withProxies(privets, await mediumWithLists(origin, site.port), print, ALL_CORES).finally(() => site.close());
}
