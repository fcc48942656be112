import type { Sample } from './load.ts';
import { PRIVOXY, withProxies } from './proxies.ts';
import { median, printHeading, printRow, rounded } from './report.ts';
import { type Bench, interleave } from './rounds.ts';
import type { Workload } from './workloads.ts';

interface Result {
  readonly name: string;
  readonly unit: string;
  readonly samples: readonly Sample[];
  readonly peakMegabytes: number;
}

const PEAK_MEGABYTES = { must: 200, aim: 100 };

/** Gives Privoxy's result, and then those of `privets`. */
function run(workload: Workload, { origin, privets, rounds, seconds }: Bench): Promise<Result[]> {
  const { unit, config, fetchSample, measure } = workload.prepare(origin);
  const programs = [PRIVOXY, ...privets];
  return withProxies(programs, config, async (proxies) => {
    const [theirs, ...ours] = await Promise.all(proxies.map(({ port }) => fetchSample(port)));
    if (!theirs?.length || !ours.every((bytes) => bytes.equals(theirs))) {
      throw new Error(`${workload.title}: the proxies gave different bytes`);
    }
    const samples = await interleave(proxies, rounds, ({ port }) => measure(port, seconds));
    return proxies.map((proxy, index) => ({
      name: programs[index]?.name ?? '',
      unit,
      samples: samples[index] ?? [],
      peakMegabytes: proxy.megabytes('peak'),
    }));
  });
}

function medianRate({ samples }: Result): number {
  return median(samples.map(({ rate }) => rate));
}

/** The ratio of the medians, and how far the single rounds lie apart. */
function ratioOf(result: Result, base: Result): string {
  const byRound = result.samples.map(({ rate }, round) => rate / (base.samples[round]?.rate ?? Number.NaN));
  const range = `${rounded(Math.min(...byRound))} to ${rounded(Math.max(...byRound))}`;
  return `**${rounded(medianRate(result) / medianRate(base))}x** (${range})`;
}

function printResult(title: string, theirs: Result, ours: Result, target: string): void {
  const both = [theirs, ours];
  const p99s = both.map(({ samples }) => median(samples.flatMap(({ p99Milliseconds }) => p99Milliseconds ?? [])));
  printRow(
    title,
    ...both.map((result) => `${rounded(medianRate(result))} ${result.unit}`),
    ratioOf(ours, theirs),
    target,
    p99s.some(Number.isNaN) ? '' : p99s.map(rounded).join(' / '),
    both.map(({ peakMegabytes }) => Math.round(peakMegabytes)).join(' / '),
  );
}

/** Prints each workload's medians, and the highest memory that Privet reached in those that have a target. */
export async function printComparison(workloads: readonly Workload[], bench: Bench): Promise<void> {
  if (workloads.length === 0) return;
  const pairs = ['p99 in ms', 'Peak MB'].map((figure) => `${figure}, Privoxy / Privet`);
  printHeading('Workload', 'Privoxy', 'Privet', 'Ratio (single rounds)', 'Must / aim', ...pairs);
  const peaks = new Map<string, number>();
  for (const workload of workloads) {
    const { title, target } = workload;
    const [theirs, ours, ...variants] = await run(workload, bench);
    if (!theirs || !ours) continue;
    printResult(title, theirs, ours, target ? `${target.must}x / ${target.aim}x` : '');
    for (const variant of variants)
      printResult(`${variant.name}: ${ratioOf(variant, ours)} of that`, theirs, variant, '');
    for (const { name, peakMegabytes } of target ? [ours, ...variants] : []) {
      peaks.set(name, Math.max(peaks.get(name) ?? 0, peakMegabytes));
    }
  }
  for (const [name, peak] of peaks) {
    const target = `${PEAK_MEGABYTES.must} / ${PEAK_MEGABYTES.aim} MB`;
    printRow(`${name}'s peak memory in those with a target`, '', `**${Math.round(peak)} MB**`, '', target, '', '');
  }
}
