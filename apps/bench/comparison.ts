import { listedHosts, madeUpPaths, samplePage } from './corpus.ts';
import { curl, runWrk, type Sample, timeCurl } from './load.ts';
import type { Origin } from './origin.ts';
import { type ProxyName, STOCK_RULES, scratchFile, startProxy } from './proxies.ts';
import { median, printHeading, printRow, rounded } from './report.ts';

interface Effort {
  readonly rounds: number;
  readonly seconds: number;
}

interface Workload {
  readonly id: string;
  readonly title: string;
  readonly unit: 'req/s' | 'MB/s';
  config(): string;
  /** Bytes that must be the same from both proxies. */
  fetchSample(port: number): Promise<Buffer>;
  measure(port: number, seconds: number): Promise<Sample>;
}

const URL_COUNT = 5000;
const PROXIES: readonly ProxyName[] = ['Privoxy', 'Privet'];

function underWrk(origin: Origin, folder: string): Pick<Workload, 'unit' | 'fetchSample' | 'measure'> {
  const urls = madeUpPaths(URL_COUNT, folder).map((path) => origin.url + path);
  return {
    unit: 'req/s',
    async fetchSample(port) {
      const bodies = await curl(port, ...urls.slice(0, 5));
      if (bodies.includes(samplePage())) throw new Error('the page came through unfiltered');
      return bodies;
    },
    measure: (port, seconds) => runWrk(port, urls, seconds),
  };
}

function gigabyte(origin: Origin, ...options: string[]): Pick<Workload, 'unit' | 'fetchSample' | 'measure'> {
  return {
    unit: 'MB/s',
    fetchSample: (port) => curl(port, ...options, `${origin.url}/random.bin`),
    measure: (port) => timeCurl(1000, port, ...options, '--output', '/dev/null', `${origin.url}/gigabyte.bin`),
  };
}

/** wrk cannot open tunnels, so curl makes these requests, one after the other. */
function inspected(origin: Origin, count: number, ...options: string[]): Omit<Workload, 'id' | 'title'> {
  const common = ['--http1.1', '--cacert', origin.authority, ...options];
  return {
    unit: 'req/s',
    config: () => `${STOCK_RULES}\n${origin.inspectionConfig}`,
    fetchSample: (port) => curl(port, ...common, `${origin.secureUrl}/small/`),
    measure: (port) => timeCurl(count, port, ...common, `${origin.secureUrl}/small/[1-${count}]`),
  };
}

export function workloadsFor(origin: Origin): Workload[] {
  const stock = (): string => STOCK_RULES;
  const withHosts = (): string => {
    const path = scratchFile('hosts.action', `{+block{Listed}}\n${listedHosts(90_000).join('\n')}\n`);
    return `${STOCK_RULES}\nactionsfile ${path}`;
  };
  return [
    { id: 'small', title: '1 KB replies', config: stock, ...underWrk(origin, 'small') },
    { id: 'hosts', title: 'The same, with 90,000 more host patterns', config: withHosts, ...underWrk(origin, 'small') },
    { id: 'page', title: 'A 120 KB page through the stock filters', config: stock, ...underWrk(origin, 'page') },
    { id: 'tunnel', title: 'One CONNECT tunnel, 1 GB', config: stock, ...gigabyte(origin, '--proxytunnel') },
    { id: 'download', title: 'One plain download, 1 GB', config: stock, ...gigabyte(origin) },
    { id: 'https-reused', title: 'Inspected HTTPS, one connection reused', ...inspected(origin, 3000) },
    {
      id: 'https-new',
      title: 'Inspected HTTPS, a new connection each time',
      ...inspected(origin, 200, '-H', 'Connection: close'),
    },
  ];
}

async function compare(workload: Workload, { rounds, seconds }: Effort): Promise<void> {
  const config = workload.config();
  const contenders = [];
  for (const name of PROXIES) contenders.push({ proxy: await startProxy(name, config), samples: [] as Sample[] });
  const [theirs, ours] = await Promise.all(contenders.map(({ proxy }) => workload.fetchSample(proxy.port)));
  if (!theirs?.length || !ours?.equals(theirs)) throw new Error(`${workload.title}: the proxies gave different bytes`);
  // Round 0 warms up, and is not counted.
  for (let round = 0; round <= rounds; round++) {
    for (const { proxy, samples } of round % 2 === 0 ? contenders : contenders.toReversed()) {
      const sample = await workload.measure(proxy.port, seconds);
      if (round > 0) samples.push(sample);
    }
  }
  const rates = contenders.map(({ samples }) => median(samples.map(({ rate }) => rate)));
  const p99s = contenders.map(({ samples }) => median(samples.flatMap(({ p99Milliseconds }) => p99Milliseconds ?? [])));
  printRow(
    workload.title,
    ...rates.map((rate) => `${rounded(rate)} ${workload.unit}`),
    `**${rounded((rates[1] ?? 0) / (rates[0] ?? 0))}x**`,
    p99s.some(Number.isNaN) ? '' : p99s.map(rounded).join(' / '),
    contenders.map(({ proxy }) => Math.round(proxy.megabytes('peak'))).join(' / '),
  );
  await Promise.all(contenders.map(({ proxy }) => proxy.stop()));
}

/** Runs both proxies in alternating rounds, and prints the medians. */
export async function printComparison(workloads: readonly Workload[], effort: Effort): Promise<void> {
  if (workloads.length === 0) return;
  printHeading('Workload', ...PROXIES, 'Ratio', 'p99 in ms, Privoxy / Privet', 'Peak MB, Privoxy / Privet');
  for (const workload of workloads) await compare(workload, effort);
}
