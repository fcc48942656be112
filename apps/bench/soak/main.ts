// Mixes faulty sites, faulty clients, runaway rules and reloads with ordinary requests, which must all succeed.
// It works in rounds, and the heap that is left after each must not grow.
import { renameSync } from 'node:fs';
import { Agent } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { madeUpPatterns } from '../corpus.ts';
import { CORES } from '../processes.ts';
import { PRIVET, SHIPPED_RULES, scratchFile, startProxy } from '../proxies.ts';
import { printHeading, printRow } from '../report.ts';
import { behave, misbehave, misbehaveInspected } from './clients.ts';
import { prepareGround } from './ground.ts';
import { heapMegabytes, WITH_HEAP_PROBE } from './heap.ts';

const CLIENTS = { ordinary: 8, troublesome: 12, troublesomeInspected: 4 };
const ROUNDS = 5;
/** Enough to fill the live log, and to have nearly all code compiled. */
const WARM_UP_REQUESTS = 14_000;
/** Longer than `socket-timeout` and `filter-timeout`, so that nothing is under way after it. */
const REST_MILLISECONDS = 7000;
const ALLOWED_GROWTH_MEGABYTES = 3;
const FILTERS = `FILTER: title\ns/<title>News/<title>Filtered/
FILTER: endless\ns/^(.*\\n?)*(x)\\2y/z/\nCLIENT-HEADER-FILTER: endless\ns/b(a+)+$/z/\n`;

function rulesOf(version: number): string {
  return `{+filter{title} +client-header-filter{endless} -limit-connect}\n/\n{+filter{endless}}\n/page\\?endless
{+block}\n/blocked\n/.*b(a+)+$\n${madeUpPatterns(20_000, version).join('\n')}\n`;
}

const { values } = parseArgs({ options: { minutes: { type: 'string', default: '10' } } });
const duration = Math.min(Number(values.minutes), 60) * 60_000;
const { config: routes, ...servers } = await prepareGround();
const rulesPath = scratchFile('soak.action', rulesOf(1));
const config = [
  SHIPPED_RULES,
  routes,
  `actionsfile ${rulesPath}`,
  `filterfile ${scratchFile('soak.filter', FILTERS)}`,
  'socket-timeout 5',
];
Object.assign(process.env, WITH_HEAP_PROBE);
const proxy = await startProxy(PRIVET, config.join('\n'), `${CORES.proxy},${CORES.others}`);
const ground = { ...servers, proxyPort: proxy.port };
const counts = { ordinary: 0, failed: 0, troublesome: 0, reloads: 0 };

function replaceRules(): void {
  renameSync(scratchFile('next.action', rulesOf(counts.reloads + 2)), rulesPath);
}

async function runRound(isOver: () => boolean): Promise<void> {
  async function repeat(counter: keyof typeof counts, pause: number, action: () => unknown): Promise<void> {
    while (!isOver() && proxy.isRunning()) {
      try {
        await action();
      } catch (error) {
        if (++counts.failed <= 20) console.error(String(error));
      }
      counts[counter]++;
      await sleep(pause);
    }
  }
  const agent = new Agent({ keepAlive: true });
  const crowd = (length: number, client: () => Promise<void>): Promise<void>[] => Array.from({ length }, client);
  await Promise.all([
    ...crowd(CLIENTS.ordinary, () => repeat('ordinary', 20, () => behave(ground, agent))),
    ...crowd(CLIENTS.troublesome, () => repeat('troublesome', 0, () => misbehave(ground))),
    ...crowd(CLIENTS.troublesomeInspected, () => repeat('troublesome', 0, () => misbehaveInspected(ground))),
    repeat('reloads', 5000, replaceRules),
  ]);
  agent.destroy();
  if (!proxy.isRunning()) throw new Error('the proxy has stopped');
  await sleep(REST_MILLISECONDS);
}

/** Prints a row, and gives the heap's size. */
async function report(moment: string): Promise<number> {
  const { ordinary, failed, troublesome, reloads } = counts;
  const figures = [ordinary, failed, troublesome, reloads, proxy.megabytes('now'), proxy.descriptors()];
  const heap = await heapMegabytes();
  printRow(moment, ...figures.map((figure) => Math.round(figure).toLocaleString('en')), heap.toFixed(1));
  return heap;
}

const COLUMNS = ['Ordinary requests', 'Failed', 'Troublesome clients', 'Reloads', 'Memory in MB', 'Descriptors'];
printHeading('After', ...COLUMNS, 'Heap in MB');
await report('the start');
await runRound(() => counts.ordinary + counts.troublesome >= WARM_UP_REQUESTS || counts.failed > 0);
const warmHeap = await report('warming up');
let growth = 0;
for (let round = 1; round <= ROUNDS; round++) {
  const end = Date.now() + duration / ROUNDS;
  await runRound(() => Date.now() >= end);
  growth = (await report(`${(round * duration) / ROUNDS / 60_000} min`)) - warmHeap;
}
await proxy.stop();
const hasLeaked = growth > ALLOWED_GROWTH_MEGABYTES;
if (hasLeaked) console.error(`The heap grew by ${growth.toFixed(1)} MB; ${ALLOWED_GROWTH_MEGABYTES} MB are allowed.`);
process.exit(counts.failed === 0 && !hasLeaked ? 0 : 1);
