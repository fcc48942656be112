import { isUtf8 } from 'node:buffer';
import { runInNewContext } from 'node:vm';
import { parse } from 'acorn';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { noCarries, runJobs } from '../shared/regex/run-jobs.ts';
import { splitAt } from '../shared/regex/test-support/arbitraries.ts';
import { whyFilterWaits } from '../shared/rules/filter-set.ts';
import { MARKUP_SAMPLES, SAMPLES, SCRIPT_SAMPLES } from './test-support/filter-samples.ts';
import { defaultFilters, filterBody, readShipped, VARIABLES } from './test-support/shipped.ts';

const filters = defaultFilters.ofKind('filter');
const names = filters.map(({ name }) => name);
const inputs = SAMPLES.flatMap(([, { changes, keeps }]) => [...changes.map(([input]) => input), ...keeps]);

const filterWithAll = (body: string) => names.reduce((text, name) => filterBody(name, text), body);
const parseScript = (source: string) => parse(source, { ecmaVersion: 'latest', sourceType: 'module' });

describe.each(SAMPLES)('%s', (name, { changes, keeps }) => {
  it.each(changes)('changes %j', (input, output) => {
    expect(filterBody(name, input)).toBe(output);
  });

  it.each(keeps)('leaves %j alone', (input) => {
    expect(filterBody(name, input)).toBe(input);
  });
});

describe('every content filter', () => {
  it('with jobs has samples, unless it is the older form of a header filter', () => {
    const forHeaders = (name: string) =>
      defaultFilters.find('client-header-filter', name) ?? defaultFilters.find('server-header-filter', name);
    const withJobs = filters.filter(({ name, jobs }) => jobs.length > 0 && !forHeaders(name));
    expect(new Set(withJobs.map(({ name }) => name))).toEqual(new Set(SAMPLES.map(([name]) => name)));
  });

  it('keeps code valid', () => {
    for (const { changes } of Object.values(SCRIPT_SAMPLES)) {
      for (const [input] of changes) expect(() => parseScript(filterWithAll(input)), input).not.toThrow();
    }
  });

  it.each(['script', 'style', 'textarea'])('for markup leaves the content of a %s alone', (element) => {
    for (const [name, { changes }] of Object.entries(MARKUP_SAMPLES)) {
      const page = `<${element} title=">">${changes.map(([input]) => input).join()}</${element}>`;
      expect(filterBody(name, page)).toBe(page);
    }
  });

  it('streams, but for the one that judges a whole page', () => {
    expect(filters.filter(whyFilterWaits).map(({ name }) => name)).toEqual(['crude-parental']);
  });

  const streaming = filters.filter((filter) => !whyFilterWaits(filter)).flatMap(({ jobs }) => jobs);
  function streamed(pieces: readonly string[], jobs = streaming) {
    const carries = noCarries();
    return pieces.map((text, index) => {
      const piece = { carries, isLast: index === pieces.length - 1 };
      return runJobs(jobs, text, { variables: VARIABLES, piece }).text;
    });
  }

  it('gives the same bytes however a page is split', () => {
    const part = fc.constantFrom(...inputs, '<script>', '</script>', '<!--', '-->', '<style a="', '">', '</style>');
    const property = fc.property(fc.array(part), fc.array(fc.nat(), { size: 'medium' }), (parts, cuts) => {
      const page = parts.join('');
      expect(streamed(splitAt(page, cuts)).join('')).toBe(runJobs(streaming, page, { variables: VARIABLES }).text);
    });
    fc.assert(property, { seed: 1, numRuns: 150 });
  });

  it('of a preset holds back no more than an unfinished tag', () => {
    const presets = readShipped('standard.action');
    const jobs = filters.flatMap(({ name, jobs }) => (presets.includes(`+filter{${name}}`) ? jobs : []));
    const start = '<html><head><script>a<b</script></head><body><a href="/"><img src="/a.png"></a><p>Text.';
    expect(streamed([`${start}<img src="/a`, '.png">'], jobs)).toEqual([start, '<img src="/a.png">']);
  });

  it('keeps UTF-8 valid', () => {
    const character = fc.integer({ min: 0x80, max: 0x1ffff }).map((code) => String.fromCodePoint(code));
    const asciiInputs = inputs.filter((input) => !/[\x80-\xff]/.test(input));
    const property = fc.property(fc.constantFrom(...asciiInputs), fc.nat(120), character, (text, at, inserted) => {
      const index = at % text.length;
      const bytes = Buffer.from(text.slice(0, index) + inserted + text.slice(index)).toString('latin1');
      expect(isUtf8(Buffer.from(filterWithAll(bytes), 'latin1'))).toBe(true);
    });
    fc.assert(property, { seed: 1, numRuns: 3000 });
  });
});

describe('a filtered script, when it runs', () => {
  /** The calls that reach the window. */
  function callsOf(name: string, script: string, isActive = false) {
    const browser = `
      var window = globalThis, calls = [];
      var navigator = { userActivation: { isActive: ${isActive} } };
      var open = () => calls.push('open');`;
    return runInNewContext(`${browser}\n${filterBody(name, script)}\ncalls.join()`);
  }

  it('opens a window under unsolicited-popups only after a click', () => {
    expect(callsOf('unsolicited-popups', 'window.open("/a")')).toBe('');
    expect(callsOf('unsolicited-popups', 'window.open("/a")', true)).toBe('open');
  });

  it('opens none under all-popups, and goes on', () => {
    expect(callsOf('all-popups', 'if (!window.open("/a")) calls.push("refused")', true)).toBe('refused');
  });
});
