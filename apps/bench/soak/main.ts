// Mixes faulty sites, faulty clients, runaway rules and reloads with ordinary requests, which must all succeed.
import { renameSync } from 'node:fs';
import { Agent } from 'node:http';
import type { AddressInfo } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { madeUpPatterns, randomNumbers } from '../corpus.ts';
import { CORES } from '../processes.ts';
import { SHIPPED_RULES, scratchFile, startProxy } from '../proxies.ts';
import { printHeading, printRow } from '../report.ts';
import { behave, misbehave } from './clients.ts';
import { startMoodyOrigin } from './origin.ts';

const CLIENTS = { ordinary: 8, troublesome: 16 };
const REPORTS = 5;
const SETTLE_MILLISECONDS = 10_000;
const FILTERS = `FILTER: title\ns/<title>News/<title>Filtered/
FILTER: endless\ns/^(.*\\n?)*(x)\\2y/z/\nCLIENT-HEADER-FILTER: endless\ns/b(a+)+$/z/\n`;

function rulesOf(version: number): string {
  return `{+filter{title} +client-header-filter{endless} -limit-connect}\n/\n{+filter{endless}}\n/page\\?endless
{+block}\n/blocked\n/.*b(a+)+$\n${madeUpPatterns(20_000, version).join('\n')}\n`;
}

const { values } = parseArgs({ options: { minutes: { type: 'string', default: '10' } } });
const duration = Math.min(Number(values.minutes), 60) * 60_000;
const origin = await startMoodyOrigin();
const rulesPath = scratchFile('soak.action', rulesOf(1));
const config = `${SHIPPED_RULES}\nactionsfile ${rulesPath}\nfilterfile ${scratchFile('soak.filter', FILTERS)}\nsocket-timeout 5`;
const proxy = await startProxy('Privet', config, `${CORES.proxy},${CORES.others}`);
const { port } = origin.address() as AddressInfo;
const ground = { proxyPort: proxy.port, authority: `127.0.0.1:${port}`, random: randomNumbers(1) };
const counts = { ordinary: 0, failed: 0, troublesome: 0, reloads: 0 };
const end = Date.now() + duration;

async function repeat(counter: keyof typeof counts, pause: number, action: () => unknown): Promise<void> {
  while (Date.now() < end && proxy.isRunning()) {
    try {
      await action();
    } catch (error) {
      if (++counts.failed <= 20) console.error(String(error));
    }
    counts[counter]++;
    await sleep(pause);
  }
}

function report(moment: string): void {
  const figures = [
    counts.ordinary,
    counts.failed,
    counts.troublesome,
    counts.reloads,
    proxy.megabytes('now'),
    proxy.descriptors(),
  ];
  printRow(moment, ...figures.map((figure) => Math.round(figure).toLocaleString('en')));
}

async function reportRegularly(): Promise<void> {
  for (let number = 1; number <= REPORTS; number++) {
    await sleep(duration / REPORTS);
    report(`${(number * duration) / REPORTS / 60_000} min`);
  }
}

printHeading('After', 'Ordinary requests', 'Failed', 'Troublesome clients', 'Reloads', 'Memory in MB', 'Descriptors');
report('the start');
const agent = new Agent({ keepAlive: true });
await Promise.all([
  ...Array.from({ length: CLIENTS.ordinary }, () => repeat('ordinary', 20, () => behave(ground, agent))),
  ...Array.from({ length: CLIENTS.troublesome }, () => repeat('troublesome', 0, () => misbehave(ground))),
  repeat('reloads', 5000, () => renameSync(scratchFile('next.action', rulesOf(counts.reloads + 2)), rulesPath)),
  reportRegularly(),
]);
agent.destroy();
await sleep(SETTLE_MILLISECONDS);
report('10 s of rest');
await proxy.stop();
process.exit(counts.failed === 0 ? 0 : 1);
