import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { printFilterWaits, printMemory, printReloadWait, printSevenLists, printStartUp } from './budgets.ts';
import { printComparison } from './comparison.ts';
import { REAL_LISTS } from './corpus.ts';
import { printAddedDelay } from './delay.ts';
import { printFilterCost } from './filter-cost.ts';
import { printListDecisions } from './list-decisions.ts';
import { printLookups } from './lookups.ts';
import { type Origin, startOrigin } from './origin.ts';
import { CHROMIUM, printPageLoad } from './page-load.ts';
import { CORES, moveTo } from './processes.ts';
import { PRIVET } from './proxies.ts';
import { findRealPages } from './real-pages.ts';
import { printHeading } from './report.ts';
import type { Bench } from './rounds.ts';
import { WORKLOADS } from './workloads.ts';

/** Debian's packages, each with a file that it installs. */
const PACKAGES = {
  privoxy: '/usr/sbin/privoxy',
  'nginx-light': '/usr/sbin/nginx',
  wrk: '/usr/bin/wrk',
  curl: '/usr/bin/curl',
  openssl: '/usr/bin/openssl',
  chromium: CHROMIUM,
  'webext-ublock-origin-chromium': REAL_LISTS[0] ?? '',
};
/** Parts that print a table of their own. */
const TABLES: Readonly<Record<string, (bench: Bench) => unknown>> = {
  browser: printPageLoad,
  delay: printAddedDelay,
  'filter-cost': printFilterCost,
};
/** Parts that print rows of the last table, for this build alone. */
const BUDGETS: Readonly<Record<string, (origin: Origin) => unknown>> = {
  start: printStartUp,
  memory: printMemory,
  'seven-lists': printSevenLists,
  reload: printReloadWait,
  runaway: printFilterWaits,
  lists: printListDecisions,
  lookup: printLookups,
};
const PARTS = [...WORKLOADS.map(({ id }) => id), ...Object.keys(TABLES), ...Object.keys(BUDGETS)];
const USAGE = `Usage: npm run bench -- [--rounds N] [--seconds N] [--variant COMMAND]... [PART]...
  PART     ${PARTS.join(', ')}
  COMMAND  starts another Privet to measure beside this one, such as 'NAME=value node ../other/dist/apps/cli/main.js'`;

function refuse(reason: string): never {
  console.error(reason);
  process.exit(1);
}

const { values, positionals } = parseArgs({
  options: {
    rounds: { type: 'string', default: '5' },
    seconds: { type: 'string', default: '4' },
    variant: { type: 'string', multiple: true, default: [] },
  },
  allowPositionals: true,
});
const areCounts = [values.rounds, values.seconds].every((text) => /^[1-9]\d*$/.test(text));
if (!areCounts || positionals.some((name) => !PARTS.includes(name))) refuse(USAGE);
const isWanted = (name: string): boolean => positionals.length === 0 || positionals.includes(name);

const missing = Object.entries(PACKAGES).flatMap(([name, file]) => (existsSync(file) ? [] : name));
if (missing.length > 0) refuse(`The benchmark needs: apt-get install ${missing.join(' ')}`);
if (isWanted('real') && !findRealPages()) {
  refuse(`The part "real" takes its pages from Python's manual: apt-get install python3-doc`);
}
if (availableParallelism() < 2) refuse('The benchmark needs two cores.');

const privoxyVersion = String(execFileSync(PACKAGES.privoxy, ['--version'])).trim();
console.log(`${cpus()[0]?.model}, Node ${process.version}, ${privoxyVersion}`);
const variants = values.variant.map((line, index) => ({
  name: `Variant ${index + 1}`,
  command: ['env', ...line.trim().split(/\s+/)],
}));
for (const { name, command } of variants) console.log(`${name}: ${command.join(' ')}`);

moveTo(CORES.others);
const origin = await startOrigin();
const bench = {
  origin,
  privets: [PRIVET, ...variants],
  rounds: Number(values.rounds),
  seconds: Number(values.seconds),
};
const workloads = WORKLOADS.filter(({ id }) => isWanted(id));
await printComparison(workloads, bench);
for (const [name, print] of Object.entries(TABLES)) if (isWanted(name)) await print(bench);
const budgets = Object.entries(BUDGETS).filter(([name]) => isWanted(name));
if (budgets.length > 0) printHeading('Privet alone', 'Measured', 'Budget');
for (const [, print] of budgets) await print(origin);
await origin.stop();
