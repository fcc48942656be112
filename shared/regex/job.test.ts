import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Interpreter } from './interpreter.ts';
import { compileJob, type Job } from './job.ts';
import { endOf } from './matcher.ts';
import { withOptionLetters } from './options.ts';
import { parsePattern } from './parse.ts';
import { RegexError } from './pcre.ts';
import { runJobs } from './run-jobs.ts';
import { noise, SEEDED, textOf } from './test-support/arbitraries.ts';

const variables = {
  url: 'http://a.test/p?q=$1\\n',
  path: '/p?q=(',
  host: '1a.test',
  origin: '192.0.2.7',
  'listen-address': '127.0.0.1:8118',
};

describe('a job', () => {
  it.each([
    ['s/a/x/', 'aa', 'xa'],
    ['s/a/x/gi', 'aA', 'xx'],
    ['s/a/x/gqZ', 'aa', 'xx'],
    ['s/<.*>/x/U', '<a><b>', 'x<b>'],
    ['s/<.*?>/x/U', '<a><b>', 'x'],
    ['s/a b/x/x', 'a b ab', 'a b x'],
    ['s/(a)/$1\\n/T', 'a', '$1\\n'],
    ['s/(a)(b)?/[$0|$&|$2|$01]/', 'a', '[a|a||a]'],
    ['s/(a)(b)?/[$+]/g', 'ab a', '[b] []'],
    ['s/(a)(b)(c)(d)(e)(f)(g)(h)(i)(j)/$10$1/', 'abcdefghij', 'ja'],
    ['s/(a)/\\1\\$1\\\\$1/', 'a', '1$1\\a'],
    ['s/a/\\t\\n\\r\\0\\x41\\xe9\\x4g/', 'a', '\t\n\r\0A\xe9x4g'],
    // biome-ignore lint/suspicious/noTemplateCurlyInString: Perl's form, which pcrs leaves as it is
    ['s/(a)/${1}$$ $$1$/', 'a', '${1}$$ $a$'],
    ["s/b/[$`|$']/", 'abc', 'a[a|c]c'],
    ['s|a\\|b|\\||g', 'ab', '||'],
    ['s@a\\\\@/@', 'a\\', '/'],
    ['s/x*/-/g', 'axb', '-a--b-'],
    ['s/\\b/-/g', 'a b', '-a- -b-'],
    ['s/$/-/g', 'a\n', 'a-\n-'],
    ['s/^/-/gm', 'a\rb\nc\n', '-a\rb\n-c\n'],
    ['s/\\0.b/x/', 'a\0\0b', 'ax'],
    ['s/\\s/_/g', '\xc3\xa0 ', '\xc3\xa0_'],
    ['s/(?:(a)|(b))+/$1$2/', 'ba', 'ab'],
    ['s/(a*)*b/[$1]/', 'aab', '[]'],
    ['s/(?:|a)?/x/', 'a', 'xa'],
    ['s/(?>a)(b)/$1/', 'ab', 'b'],
    ['s/\\w*?,/-/g', 'a,b,', '--'],
    ['s/a/$host/', 'a', '$host'],
    ['s/a/$url $path $origin $listen-address/D', 'a', 'http://a.test/p?q=$1\\n /p?q=( 192.0.2.7 127.0.0.1:8118'],
    ['s/(a)/$1$host/D', 'a', 'a1a.test'],
    ['s/(a)/$1$url/DT', 'a', '$1http://a.test/p?q=$1\\n'],
    ['s/$host$path/x/gD', '1a-test/p?q=( 1a.test/p?q=(', '1a-test/p?q=( x'],
    ['s/\\Q.$host.\\E/x/D', '.1a.test.', 'x'],
  ])('%s', (command, subject, expected) => {
    expect(compileJob(command).run(subject, variables).text).toBe(expected);
  });

  it('counts matches, also those that change nothing', () => {
    expect(compileJob('s/a/a/g').run('aba')).toEqual({ text: 'aba', hits: 2 });
  });

  it('follows its variables from run to run, and sits out where they spoil the pattern', () => {
    const job = compileJob('s/($host+)/x/D');
    const results = ['a', '', 'b'].map((host) => job.run('ab', { ...variables, host }).text);
    expect(results).toEqual(['xb', 'ab', 'ax']);
    expect(job.dynamic).toBe(true);
  });

  it('reports its risk', () => {
    expect(compileJob('s/(a+)+$//').exponential).toBe(true);
    expect(compileJob('s/^Referer:.*//i').safeLength).toBeGreaterThan(100_000);
  });

  it.each([
    ['s/a/b', 'a job must have the form s/pattern/replacement/options'],
    ['s/a/b/c/g', 'the job has more than three of its delimiter "/"'],
    ['s/(a)/$10/', 'the replacement names "$10", but there is no such group'],
    ['s/($host/b/D', 'a "(" has no closing ")"'],
  ])('%s is refused', (command, message) => {
    expect(() => compileJob(command)).toThrow(new RegexError(message));
  });

  it('gives a result or a RegexError for arbitrary bytes', () => {
    const property = fc.property(noise, noise, textOf([...'gixDT'], 3), (pattern, replacement, flags) => {
      try {
        return compileJob(`s/${pattern}/${replacement}/${flags}`).run(pattern.repeat(20), variables).hits >= 0;
      } catch (error) {
        return error instanceof RegexError;
      }
    });
    fc.assert(property, SEEDED);
  });
});

describe('runJobs', () => {
  const listed = (jobs: Job[]) => jobs.map((job) => ({ job, isForMarkup: false }));

  it('announces each job, and lets it see what the earlier ones wrote', () => {
    const idle = Array.from({ length: 100 }, (_, index) => `s/absent${index}//`);
    const jobs = ['s/-//', ...idle, 's/banner/x/'].map(compileJob);
    const announced: number[] = [];
    const padding = '.'.repeat(1000);
    const result = runJobs(listed(jobs), `${padding}ban-ner`, { variables, onJob: (index) => announced.push(index) });
    expect(result).toEqual({ text: `${padding}x`, hits: [1, ...idle.map(() => 0), 1] });
    expect(announced).toEqual([...jobs.keys()]);
  });

  function substitutePlainly(
    subject: string,
    { pattern, replacement, flags }: Record<'pattern' | 'replacement' | 'flags', string>,
  ) {
    const matcher = new Interpreter(parsePattern(pattern, withOptionLetters({}, flags, true)));
    let text = '';
    let copied = 0;
    for (let match = matcher.search(subject, 0); match; ) {
      text += subject.slice(copied, match.index) + replacement;
      copied = endOf(match);
      match = flags.includes('g') ? matcher.search(subject, Math.max(copied, match.index + 1)) : null;
    }
    return text + subject.slice(copied);
  }

  it('gives what trying every job at every position gives', () => {
    const words = ['<img', '<IMG ', '<i', 'mg', 'size=', '88', '>', ' ', '\xc3\xa9'];
    const tails = textOf(['\\s*', '[^>]*?', 'size=', '(88|mg)', '(?<=g)', '>?', '\\b', '\xc3\xa9'], 3);
    const job = fc.record({
      pattern: fc
        .tuple(fc.constantFrom('<img', '<img', '(<img|size)', '8', '(?<! )<im'), tails)
        .map((parts) => parts.join('')),
      replacement: textOf(words, 2),
      flags: fc.constantFrom('g', 'gi', 'i', 'giU'),
    });
    const idle = Array.from({ length: 60 }, () => compileJob('s/absent//'));
    const property = fc.property(fc.array(job), textOf(words, 20), fc.boolean(), (specs, page, many) => {
      const subject = page + '.'.repeat(2000) + page;
      const jobs = specs.map(({ pattern, replacement, flags }) => compileJob(`s/${pattern}/${replacement}/${flags}`));
      expect(runJobs(listed(many ? [...jobs, ...idle] : jobs), subject, { variables }).text).toBe(
        specs.reduce(substitutePlainly, subject),
      );
    });
    fc.assert(property, { ...SEEDED, numRuns: 150 });
  });
});
