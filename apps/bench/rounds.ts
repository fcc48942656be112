import type { Origin } from './origin.ts';
import type { Program } from './proxies.ts';

/** What a part of the benchmark runs against, and for how long. */
export interface Bench {
  readonly origin: Origin;
  /** This build, and then the variants that it is compared with. */
  readonly privets: readonly Program[];
  readonly rounds: number;
  readonly seconds: number;
}

/**
 * Measures each subject once a round, in alternating order, so that a machine whose speed drifts favours none.
 * Gives each subject's samples, less those of the rounds that warm up.
 */
export async function interleave<Subject, Sample>(
  subjects: readonly Subject[],
  rounds: number,
  measure: (subject: Subject) => Promise<Sample>,
  warmUpRounds = 2,
): Promise<Sample[][]> {
  const entries = subjects.map((subject) => ({ subject, samples: [] as Sample[] }));
  for (let round = -warmUpRounds; round < rounds; round++) {
    for (const { subject, samples } of round % 2 === 0 ? entries : entries.toReversed()) {
      const sample = await measure(subject);
      if (round >= 0) samples.push(sample);
    }
  }
  return entries.map(({ samples }) => samples);
}
