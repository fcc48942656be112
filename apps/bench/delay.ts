// What a proxy adds to a request that finds it at rest, as most of one person's do.
import { madeUpPaths, SEVEN_LISTS } from './corpus.ts';
import { runWrk } from './load.ts';
import { PRIVOXY, type Program, SHIPPED_RULES, STOCK_RULES, withProxies } from './proxies.ts';
import { median, printHeading, printRow, rounded } from './report.ts';
import { type Bench, interleave } from './rounds.ts';

const PAUSE_MILLISECONDS = 10;
const REPLIES = { small: '1 KB reply', page: '120 KB page' };

/** Gives a cell for each program: its median time for a request, less the time without a proxy. */
function addedDelays(bench: Bench, programs: readonly Program[], config: string, folder: string): Promise<string[]> {
  const { origin, rounds, seconds } = bench;
  const urls = madeUpPaths(5000, folder).map((path) => origin.url + path);
  const load = { seconds, connections: 1, pauseMilliseconds: PAUSE_MILLISECONDS };
  const timeRequests = async ({ port }: { port: number }): Promise<number> =>
    (await runWrk(port, urls, load)).medianMilliseconds;
  return withProxies(programs, config, async (proxies) => {
    const [direct = 0, ...proxied] = (await interleave([origin, ...proxies], rounds, timeRequests)).map(median);
    return proxied.map((time) => `${rounded(time - direct)} ms`);
  });
}

export async function printAddedDelay(bench: Bench): Promise<void> {
  const programs = [PRIVOXY, ...bench.privets];
  printHeading('Delay added to one request', ...programs.map(({ name }) => name));
  for (const [folder, reply] of Object.entries(REPLIES)) {
    printRow(`A ${reply}, with the stock rules`, ...(await addedDelays(bench, programs, STOCK_RULES, folder)));
    const withLists = await addedDelays(bench, bench.privets, `${SHIPPED_RULES}\n${SEVEN_LISTS}`, folder);
    printRow(`A ${reply}, with the shipped rules and seven lists`, '', ...withLists);
  }
}
