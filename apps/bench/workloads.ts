// What Privet and Privoxy are compared on.
import { listedHosts, madeUpPaths, samplePage } from './corpus.ts';
import { BROWSER_HEADERS, curl, runWrk, type Sample, timeCurl } from './load.ts';
import type { Origin } from './origin.ts';
import { STOCK_RULES, scratchFile } from './proxies.ts';
import { publishRealPages } from './real-pages.ts';

/** What the rules are, and how the load is made. */
interface Traffic {
  readonly unit: 'req/s' | 'MB/s';
  readonly config: string;
  /** Bytes that must be the same from every proxy. */
  fetchSample(port: number): Promise<Buffer>;
  measure(port: number, seconds: number): Promise<Sample>;
}

export interface Workload {
  readonly id: string;
  readonly title: string;
  /** Privet's rate, as a multiple of Privoxy's. */
  readonly target?: { readonly must: number; readonly aim: number };
  prepare(origin: Origin): Traffic;
}

const URL_COUNT = 5000;
const PASSES = 5;

function underWrk(origin: Origin, folder: string, connections: number, config = STOCK_RULES): Traffic {
  const urls = madeUpPaths(URL_COUNT, folder).map((path) => origin.url + path);
  return {
    unit: 'req/s',
    config,
    async fetchSample(port) {
      const bodies = await curl(port, ...urls.slice(0, 5));
      if (bodies.includes(samplePage())) throw new Error('the page came through unfiltered');
      return bodies;
    },
    measure: (port, seconds) => runWrk(port, urls, { seconds, connections }),
  };
}

function withHosts(): string {
  const path = scratchFile('hosts.action', `{+block{Listed}}\n${listedHosts(90_000).join('\n')}\n`);
  return `${STOCK_RULES}\nactionsfile ${path}`;
}

/** The pages differ in size, so a round takes each of them equally often, however long that lasts. */
function realPages(origin: Origin): Traffic {
  const count = publishRealPages();
  const headers = Object.entries(BROWSER_HEADERS).flatMap(([name, value]) => ['-H', `${name}: ${value}`]);
  const urls = `${origin.url}/real/[0-${count - 1}].html`;
  const passes = Array.from({ length: PASSES }, () => ['--output', '/dev/null', urls]).flat();
  return {
    unit: 'req/s',
    config: STOCK_RULES,
    fetchSample: (port) => curl(port, ...headers, '--compressed', urls),
    measure: (port) => timeCurl(count * PASSES, port, ...headers, ...passes),
  };
}

function gigabyte(origin: Origin, ...options: string[]): Traffic {
  return {
    unit: 'MB/s',
    config: STOCK_RULES,
    fetchSample: (port) => curl(port, ...options, `${origin.url}/random.bin`),
    measure: (port) => timeCurl(1000, port, ...options, '--output', '/dev/null', `${origin.url}/gigabyte.bin`),
  };
}

/** wrk cannot open tunnels, so curl makes these requests, one after the other. */
function inspected(origin: Origin, count: number, ...options: string[]): Traffic {
  const common = ['--http1.1', '--cacert', origin.authority, ...options];
  return {
    unit: 'req/s',
    config: `${STOCK_RULES}\n${origin.inspectionConfig}`,
    fetchSample: (port) => curl(port, ...common, `${origin.secureUrl}/small/`),
    measure: (port) => timeCurl(count, port, ...common, `${origin.secureUrl}/small/[1-${count}]`),
  };
}

export const WORKLOADS: readonly Workload[] = [
  {
    id: 'lone',
    title: '1 KB replies, one connection',
    target: { must: 0.8, aim: 1.2 },
    prepare: (origin) => underWrk(origin, 'small', 1),
  },
  {
    id: 'small',
    title: '1 KB replies, 32 connections',
    target: { must: 1.1, aim: 2 },
    prepare: (origin) => underWrk(origin, 'small', 32),
  },
  {
    id: 'hosts',
    title: 'The same, with 90,000 more host patterns',
    target: { must: 30, aim: 100 },
    prepare: (origin) => underWrk(origin, 'small', 32, withHosts()),
  },
  {
    id: 'page',
    title: 'A 120 KB page through the stock filters, 32 connections',
    target: { must: 2, aim: 5 },
    prepare: (origin) => underWrk(origin, 'page', 32),
  },
  {
    id: 'real',
    title: 'Real pages of 30 KB and more, gzipped, one connection',
    target: { must: 3.5, aim: 10 },
    prepare: realPages,
  },
  {
    id: 'tunnel',
    title: 'One CONNECT tunnel, 1 GB',
    target: { must: 0.9, aim: 1.5 },
    prepare: (origin) => gigabyte(origin, '--proxytunnel'),
  },
  { id: 'download', title: 'One plain download, 1 GB', prepare: gigabyte },
  { id: 'https-reused', title: 'Inspected HTTPS, one connection reused', prepare: (origin) => inspected(origin, 3000) },
  {
    id: 'https-new',
    title: 'Inspected HTTPS, a new connection each time',
    prepare: (origin) => inspected(origin, 200, '-H', 'Connection: close'),
  },
];
