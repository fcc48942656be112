import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compileJob } from '../../shared/regex/job.ts';
import { NO_VARIABLES } from '../../shared/regex/job-variables.ts';
import { runJobs } from '../../shared/regex/run-jobs.ts';
import { prepare } from './work.ts';

const SOURCES = [
  { command: 's/<img ([^>]*)>/<pic $1>/g', isForMarkup: true },
  { command: 's/(?<=\\s)ad\\b/-/g', isForMarkup: false },
  { command: 's/<pic/<first/', isForMarkup: false },
  { command: 's/ $/./', isForMarkup: false },
];
const WORDS = ['<img ', 'src=x', '>', ' ad ', 'bad', '<script>', '</script>', 'y'.repeat(3000)];

test('a large body, which is filtered in parts, comes out as it would whole', () => {
  const jobs = SOURCES.map(({ command, isForMarkup }) => ({ job: compileJob(command), isForMarkup }));
  const property = fc.property(fc.array(fc.constantFrom(...WORDS), { minLength: 1, maxLength: 9 }), (words) => {
    const subject = ''.padEnd(300_000, `${words.join('')}>`);
    const body = Buffer.from(subject, 'latin1');
    const done = prepare({ filterIds: [1], sources: [SOURCES], body, variables: NO_VARIABLES, piece: undefined })?.();
    const whole = runJobs(jobs, subject, { variables: NO_VARIABLES });
    expect(done?.hits).toEqual(whole.hits);
    expect(Buffer.from(whole.text, 'latin1').equals(done?.body ?? body)).toBe(true);
  });

  fc.assert(property, { seed: 16, numRuns: 25 });
});
