// Whether a byte of a large page costs as much to filter as a byte of a small one. V8 treats strings over 128 KB apart.
import { samplePage } from './corpus.ts';
import { runWrk } from './load.ts';
import type { Service } from './processes.ts';
import { STOCK_RULES, scratchFile, withProxies } from './proxies.ts';
import { median, printHeading, printRow, rounded } from './report.ts';
import { type Bench, interleave } from './rounds.ts';

const ARTICLE_COUNTS = [24, 56, 112, 448];

interface Page {
  readonly bytes: number;
  readonly filteredUrl: string;
  /** The same bytes, with a type that no filter takes. */
  readonly untouchedUrl: string;
}

function publish({ origin }: Bench, articleCount: number): Page {
  const page = samplePage(articleCount);
  const [filteredUrl = '', untouchedUrl = ''] = ['html', 'bin'].map((extension) => {
    const name = `articles-${articleCount}.${extension}`;
    scratchFile(name, page);
    return `${origin.url}/${name}`;
  });
  return { bytes: page.length, filteredUrl, untouchedUrl };
}

/** On one connection, what a filtered page takes longer than an untouched one. */
async function nanosecondsPerByte({ port }: Service, page: Page, seconds: number): Promise<number> {
  const filtered = await runWrk(port, [page.filteredUrl], { seconds, connections: 1 });
  const untouched = await runWrk(port, [page.untouchedUrl], { seconds: 1, connections: 1 });
  return (1e9 / filtered.rate - 1e9 / untouched.rate) / page.bytes;
}

export async function printFilterCost(bench: Bench): Promise<void> {
  const { privets, rounds, seconds } = bench;
  const pages = ARTICLE_COUNTS.map((count) => publish(bench, count));
  const sizes = pages.map(({ bytes }) => `${Math.round(bytes / 1000)} KB`);
  const samples = await withProxies(privets, STOCK_RULES, (proxies) => {
    const pairs = proxies.flatMap((proxy) => pages.map((page) => ({ proxy, page })));
    return interleave(pairs, rounds, ({ proxy, page }) => nanosecondsPerByte(proxy, page, Math.ceil(seconds / 2)));
  });
  const cells = samples.map((costs) => `${rounded(median(costs))} ns`);
  printHeading('Cost of the stock filters per byte', ...sizes);
  for (const { name } of privets) printRow(name, ...cells.splice(0, pages.length));
}
