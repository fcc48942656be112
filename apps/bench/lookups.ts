// Measured in this process, without sockets.
import { compileActions } from '../../shared/rules/actions-compiler.ts';
import { RuleSet } from '../../shared/rules/rule-set.ts';
import { parseUrl } from '../../shared/rules/target.ts';
import { runSteps } from '../../shared/steps.ts';
import { madeUpPaths, madeUpPatterns } from './corpus.ts';
import { median, printRow, rounded } from './report.ts';

const URL_COUNT = 20_000;
const ROUNDS = 7;

/** The median time of one call, in microseconds. `prepare` makes fresh inputs for each round. */
export function microsecondsEach<Input>(prepare: () => readonly Input[], call: (input: Input) => unknown): number {
  const times = Array.from({ length: ROUNDS }, () => {
    const inputs = prepare();
    const start = performance.now();
    for (const input of inputs) call(input);
    return ((performance.now() - start) * 1000) / inputs.length;
  });
  return median(times);
}

/** One URL in ten is on a host that a pattern names. */
function madeUpUrls(patterns: readonly string[]): string[] {
  const hosts = patterns.filter((pattern) => pattern.startsWith('.'));
  return madeUpPaths(URL_COUNT, 'news').map((path, index) => {
    const listed = hosts[(index * 7919) % hosts.length];
    return `http://www${index % 10 === 0 ? listed : `.site${index}.org`}${path}`;
  });
}

function measure(count: number): { lookup: number; load: number } {
  const patterns = madeUpPatterns(count);
  const text = `{+block}\n${patterns.join('\n')}\n`;
  const start = performance.now();
  const rules = runSteps(RuleSet.build([compileActions('large.action', text)]));
  const load = ((performance.now() - start) * 1000) / count;
  const urls = madeUpUrls(patterns);
  const lookup = microsecondsEach(
    () => urls.flatMap((url) => parseUrl(url) ?? []),
    (target) => rules.resolve(target),
  );
  return { lookup, load };
}

export function printLookups(): void {
  // The first run only warms up.
  const [, small, medium, large] = [10_000, 10_000, 100_000, 1_000_000].map(measure);
  if (!small || !medium || !large) return;
  const ratio = rounded(large.lookup / small.lookup);
  printRow(
    'A lookup among 10,000 and 1,000,000 patterns',
    `${rounded(small.lookup)} and ${rounded(large.lookup)} µs (${ratio}x)`,
    'within 2x',
  );
  const loads = [small, medium, large].map(({ load }) => rounded(load)).join(', ');
  printRow('Loading, per pattern, at 10,000, 100,000 and 1,000,000', `${loads} µs`, 'linear');
}
