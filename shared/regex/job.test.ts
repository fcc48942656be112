import { expect, it } from 'vitest';
import { compileJob } from './job.ts';
import { compilePcre } from './pcre.ts';

it('substitutes', () => {
  expect(compileJob('s@(a+)B@<$1>@ig').run('aab Ab')).toEqual({ text: '<aa> <A>', hits: 2 });
  expect(compilePcre('^/(ads|banner)/.*\\.gif').requiredLiterals).toEqual([['/ads/', '/banner/'], ['.gif']]);
});
