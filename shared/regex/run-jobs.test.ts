import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { compileJob } from './job.ts';
import { heldText, noCarries, runJobs } from './run-jobs.ts';
import { optionLetters, patterns, SEEDED, splitAt, subjects, textOf } from './test-support/arbitraries.ts';

const variables = { url: '', path: '', host: 'a.test', origin: '', 'listen-address': '' };
const listed = (command: string, isForMarkup = false) => ({ job: compileJob(command), isForMarkup });

function stream(jobs: ReturnType<typeof listed>[], pieces: readonly string[]) {
  const carries = noCarries();
  const results = pieces.map((text, index) =>
    runJobs(jobs, text, { variables, piece: { carries, isLast: index === pieces.length - 1 } }),
  );
  const hits = jobs.map((_, job) => results.reduce((sum, result) => sum + (result.hits[job] ?? 0), 0));
  return { pieces: results.map(({ text }) => text), whole: { text: results.map(({ text }) => text).join(''), hits } };
}

describe('a body in pieces', () => {
  const command = fc
    .tuple(patterns, fc.constantFrom('', 'X', '[$0]', 'a\\n'), optionLetters, fc.constantFrom('', 'g', 'g'))
    .map(([pattern, replacement, letters, global]) => `s/${pattern}/${replacement}/${letters}${global}`);
  const cuts = fc.array(fc.nat(), { maxLength: 12 });

  it('gives the same bytes and hits as the whole, for any jobs', () => {
    const body = fc.tuple(subjects, fc.constantFrom('', '', '-'.repeat(600)), subjects).map((parts) => parts.join(''));
    const property = fc.property(
      fc.array(command, { minLength: 1, maxLength: 3 }),
      body,
      cuts,
      (commands, text, at) => {
        // Loops over anything are cut rightly too, but take long on the padding.
        const jobs = commands.map((each) => listed(each)).filter(({ job }) => job.safeLength > 5 * text.length);
        expect(stream(jobs, splitAt(text, at)).whole).toEqual(runJobs(jobs, text, { variables }));
      },
    );
    fc.assert(property, { ...SEEDED, numRuns: 1500 });
  });

  it('gives the same bytes as the whole, where jobs are for markup', () => {
    const page = textOf(
      ['a', 'b', '<', '>', '"', '=', '-', '<script', '</script>', '<STYLE>', '</style ', '<!--', '-->'],
      14,
    );
    const jobs = [
      listed('s/a+/X/g', true),
      listed('s/b[^<]*>/Y/', true),
      listed('s/-/b/g'),
      listed('s/\\bb/Z/g', true),
    ];
    const property = fc.property(page, cuts, (text, at) => {
      expect(stream(jobs, splitAt(text, at)).whole).toEqual(runJobs(jobs, text, { variables }));
    });
    fc.assert(property, { ...SEEDED, numRuns: 3000 });
  });

  it.each([
    ['s/cat/tiger/g', ['a cat, a ca', 't'], ['a tiger, a ', 'tiger']],
    ['s/cat/tiger/', ['cat ca', 't'], ['tiger ca', 't']],
    ['s/cat\\b/tiger/g', ['a cat', 's'], ['a ', 'cats']],
    ['s/<b>.*x//g', ['<b>a\n<b>b', 'x'], ['<b>a\n', '']],
    ['s/\\z/!/', ['a', 'b'], ['a', 'b!']],
    ['s/$host/here/D', ['at a.te', 'st'], ['at ', 'here']],
  ])('is held by %s only where a match may go on', (command, pieces, expected) => {
    expect(stream([listed(command)], pieces).pieces).toEqual(expected);
  });

  it('can be taken up where the jobs left off', () => {
    const carries = noCarries();
    const jobs = [listed('s/xyz//g'), listed('s/ab//g', true)];
    const { text } = runJobs(jobs, '-a<sxy', { variables, piece: { carries, isLast: false } });
    expect([text, heldText(carries)]).toEqual(['-', 'a<sxy']);
  });
});

it.each([
  ['s/<a.*>//s', true],
  ['s/<a[\\s\\S]*?>//', true],
  ['s/(?:[^<]|<(?!b))+//', true],
  ["s/a/$'/", true],
  ['s/<a.*>//', false],
  ['s/<a[^>]*>//s', false],
  ['s/a.{0,100}b//s', false],
  ['s/(\\w+) \\1//', false],
])('%s needs the whole body: %s', (command, expected) => {
  expect(compileJob(command).needsWholeBody).toBe(expected);
});

it.each([
  ['x<script>x</script>x<style media="a>x">x</STYLE>x', 'Y<script>x</script>Y<style media="a>Y">x</STYLE>Y'],
  ['<!-- <script> x -->x<!--><script>x', '<!-- <script> Y -->Y<!--><script>x'],
  ['<scripted>x<title>x</titles>x</title>x', '<scripted>Y<title>x</titles>x</title>Y'],
])('a job for markup turns %s into %s', (page, expected) => {
  expect(runJobs([listed('s/x/Y/g', true)], page, { variables }).text).toBe(expected);
});
