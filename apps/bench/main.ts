import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { printFilterWaits, printMemory, printReloadWait, printSevenLists, printStartUp } from './budgets.ts';
import { printComparison, workloadsFor } from './comparison.ts';
import { REAL_LISTS } from './corpus.ts';
import { printListDecisions } from './list-decisions.ts';
import { printLookups } from './lookups.ts';
import { type Origin, startOrigin } from './origin.ts';
import { CHROMIUM, printPageLoad } from './page-load.ts';
import { CORES, moveTo } from './processes.ts';
import { printHeading } from './report.ts';

const NEEDED = [
  '/usr/sbin/privoxy',
  '/usr/sbin/nginx',
  '/usr/bin/wrk',
  '/usr/bin/curl',
  '/usr/bin/openssl',
  CHROMIUM,
  ...REAL_LISTS,
];
const BUDGETS: Readonly<Record<string, (origin: Origin) => unknown>> = {
  browser: printPageLoad,
  start: printStartUp,
  memory: printMemory,
  'seven-lists': printSevenLists,
  reload: printReloadWait,
  runaway: printFilterWaits,
  lists: printListDecisions,
  lookup: printLookups,
};

const { values, positionals } = parseArgs({
  options: { rounds: { type: 'string', default: '5' }, seconds: { type: 'string', default: '4' } },
  allowPositionals: true,
});
if (!NEEDED.every(existsSync) || availableParallelism() < 2) {
  console.error(
    'The benchmark needs two cores, and: apt-get install privoxy nginx-light wrk curl openssl chromium webext-ublock-origin-chromium',
  );
  process.exit(1);
}
moveTo(CORES.others);
const origin = await startOrigin();
const workloads = workloadsFor(origin);
const names = [...workloads.map(({ id }) => id), ...Object.keys(BUDGETS)];
if (positionals.some((name) => !names.includes(name))) {
  console.error(`Usage: npm run bench -- [--rounds N] [--seconds N] [${names.join('|')}]...`);
  process.exit(1);
}
const isWanted = (name: string): boolean => positionals.length === 0 || positionals.includes(name);

console.log(
  `${cpus()[0]?.model}, Node ${process.version}, ${String(execFileSync('/usr/sbin/privoxy', ['--version'])).trim()}`,
);
const effort = { rounds: Number(values.rounds), seconds: Number(values.seconds) };
await printComparison(
  workloads.filter(({ id }) => isWanted(id)),
  effort,
);
const budgets = Object.entries(BUDGETS).filter(([name]) => isWanted(name));
if (budgets.length > 0) printHeading('Privet alone', 'Measured', 'Budget');
for (const [, print] of budgets) await print(origin);
await origin.stop();
