// What Privet must hold on its own: start-up, memory, and how long one client's trouble delays another.
import { renameSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { fetchThrough, longestWait } from './bystander.ts';
import { madeUpPaths, madeUpPatterns, SEVEN_LISTS } from './corpus.ts';
import { runWrk } from './load.ts';
import type { Origin } from './origin.ts';
import { CORES } from './processes.ts';
import { freshHome, PRIVET, SHIPPED_RULES, scratchFile, startProxy } from './proxies.ts';
import { median, printRow, rounded } from './report.ts';

const STARTS = 5;
const SETTLE_MILLISECONDS = 3000;
const RUNAWAY = `b${'a'.repeat(60)}!`;

function largeFile(name: string, version: number): string {
  return scratchFile(
    name,
    `{+block{Version ${version}}}\nmarker.test\n${madeUpPatterns(100_000, version).join('\n')}\n`,
  );
}

async function medianStart(config: string, home?: string): Promise<string> {
  const times: number[] = [];
  for (let start = 0; start < STARTS; start++) {
    const proxy = await startProxy(PRIVET, config, CORES.proxy, home);
    times.push(proxy.startMilliseconds);
    await proxy.stop();
  }
  return `${rounded(median(times))} ms`;
}

export async function printStartUp(): Promise<void> {
  printRow('Start-up with the shipped rules', await medianStart(SHIPPED_RULES), 'under 1 s');
  const large = `${SHIPPED_RULES}\nactionsfile ${largeFile('large.action', 1)}`;
  printRow('Start-up with 100,000 more patterns', await medianStart(large), 'under 2 s');
}

export async function printMemory(origin: Origin): Promise<void> {
  const idle = await startProxy(PRIVET, SHIPPED_RULES);
  await sleep(SETTLE_MILLISECONDS);
  printRow('Memory when idle', `${Math.round(idle.megabytes('now'))} MB`, 'under 120 MB');
  await idle.stop();
  const busy = await startProxy(PRIVET, `${SHIPPED_RULES}\nactionsfile ${largeFile('large.action', 1)}`);
  const urls = madeUpPaths(5000, 'small').map((path) => origin.url + path);
  await runWrk(busy.port, urls, { seconds: 15 });
  printRow('Peak memory with 100,000 patterns under load', `${Math.round(busy.megabytes('peak'))} MB`, 'under 250 MB');
  await busy.stop();
}

export async function printSevenLists(origin: Origin): Promise<void> {
  const config = `${SHIPPED_RULES}\n${SEVEN_LISTS}`;
  const home = freshHome();
  const first = await startProxy(PRIVET, config, CORES.proxy, home);
  printRow(
    'First start with seven lists, which compiles them',
    `${rounded(first.startMilliseconds)} ms, ${Math.round(first.megabytes('peak'))} MB at its peak`,
    '',
  );
  await first.stop();
  printRow('Start-up with seven lists from the cache', await medianStart(config, home), 'under 2 s');
  const proxy = await startProxy(PRIVET, config, CORES.proxy, home);
  await sleep(SETTLE_MILLISECONDS);
  const idle = Math.round(proxy.megabytes('now'));
  await runWrk(
    proxy.port,
    madeUpPaths(5000, 'page').map((path) => origin.url + path),
    { seconds: 5 },
  );
  printRow(
    'Memory with seven lists',
    `${idle} MB when idle, ${Math.round(proxy.megabytes('peak'))} MB at the peak of a load of pages`,
    '',
  );
  await proxy.stop();
}

async function printWait(
  title: string,
  config: string,
  url: string,
  disturb: (port: number) => Promise<unknown>,
): Promise<void> {
  const proxy = await startProxy(PRIVET, config);
  const wait = await longestWait(proxy.port, url, () => disturb(proxy.port));
  printRow(`Longest wait of another client ${title}`, `${rounded(wait)} ms`, 'under 100 ms');
  await proxy.stop();
}

export async function printReloadWait(origin: Origin): Promise<void> {
  const path = largeFile('reloaded.action', 1);
  // Made beforehand, or the making would count as waiting.
  const versions = [2, 3, 4].map((version) => ({ version, file: largeFile(`version-${version}`, version) }));
  await printWait(
    'during three reloads of 100,000 patterns',
    `${SHIPPED_RULES}\nactionsfile ${path}`,
    `${origin.url}/small/`,
    async (port) => {
      for (const { version, file } of versions) {
        renameSync(file, path);
        while (!(await fetchThrough(port, 'http://marker.test/')).includes(`Version ${version}`)) await sleep(50);
      }
    },
  );
}

export async function printFilterWaits(origin: Origin): Promise<void> {
  const jobs = madeUpPatterns(16_000).map((_, index) => `s@<div class="advert-${index}"[^>]*>@<div hidden>@ig`);
  const filters = `FILTER: usual\ns/garden/yard/\nFILTER: many\n${jobs.join('\n')}
FILTER: endless\ns/^(.*\\n?)*(x)\\2y/z/\nCLIENT-HEADER-FILTER: endless\ns/b(a+)+$/z/\n`;
  const actions = `{+filter{usual} +client-header-filter{endless}}\n/\n{+block}\n/.*b(a+)+$
{+filter{many}}\n/page/many\n{+filter{endless}}\n/page/endless\n`;
  const config = `actionsfile ${scratchFile('waits.action', actions)}\nfilterfile ${scratchFile('waits.filter', filters)}`;
  const page = `${origin.url}/page/`;
  const fourAtOnce = (request: () => Promise<unknown>): Promise<unknown> =>
    Promise.all(Array.from({ length: 4 }, request));
  await printWait('while pages pass a filter of 16,000 jobs', config, page, (port) =>
    fourAtOnce(() => fetchThrough(port, `${page}many`)),
  );
  await printWait('while a pattern and a job run away on four URLs', config, page, (port) =>
    fourAtOnce(() => fetchThrough(port, page + RUNAWAY)),
  );
  await printWait('while a job runs away on four headers', config, page, (port) =>
    fourAtOnce(() => fetchThrough(port, page, { Long: RUNAWAY })),
  );
  await printWait('while a job runs away on four bodies', config, page, (port) =>
    fourAtOnce(() => fetchThrough(port, `${page}endless?${Math.random()}`)),
  );
}
