import { isUtf8 } from 'node:buffer';
import { runInNewContext } from 'node:vm';
import { parse } from 'acorn';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { SAMPLES, SCRIPT_SAMPLES } from './test-support/filter-samples.ts';
import { defaultFilters, filterBody } from './test-support/shipped.ts';

const names = defaultFilters.ofKind('filter').map(({ name }) => name);
const inputs = Object.values(SAMPLES).flatMap(({ changes, keeps }) => [...changes.map(([input]) => input), ...keeps]);

const filterWithAll = (body: string) => names.reduce((text, name) => filterBody(name, text), body);
const parseScript = (source: string) => parse(source, { ecmaVersion: 'latest', sourceType: 'module' });

function quoted(text: string, quote: string) {
  const escaped = text.replaceAll('\\', '\\\\').replaceAll(quote, `\\${quote}`).replaceAll('\n', '\\n');
  return quote + escaped + quote;
}

describe.each(Object.entries(SAMPLES))('%s', (name, { changes, keeps }) => {
  it.each(changes)('changes %j', (input, output) => {
    expect(filterBody(name, input)).toBe(output);
  });

  it.each(keeps)('leaves %j alone', (input) => {
    expect(filterBody(name, input)).toBe(input);
  });
});

describe('every content filter', () => {
  it('has samples, unless it is the older form of a header filter', () => {
    const forHeaders = (name: string) =>
      defaultFilters.find('client-header-filter', name) ?? defaultFilters.find('server-header-filter', name);
    expect(names.filter((name) => !forHeaders(name)).sort()).toEqual(Object.keys(SAMPLES).sort());
  });

  it('keeps code valid', () => {
    for (const { changes } of Object.values(SCRIPT_SAMPLES)) {
      for (const [input] of changes) expect(() => parseScript(filterWithAll(input)), input).not.toThrow();
    }
  });

  it.each([
    '"<img width=1 height=1 src="+url+">"',
    '"<img width=468 height=60 src=".concat(url," alt=a>")',
    '\'<img width="1" height="1" src="//t.test/p?n=\'+n+\'">\'',
    'html.replace(/<img src="a.gif" width="1" height="1">\\s*/g, "")',
    'html.replace(/\\s*<img src="a.gif" width="468" height="60">/g, "")',
    'class A{#self;f(){this.#self.moveTo(1,1)}}',
  ])('leaves the code in %s alone', (script) => {
    expect(filterWithAll(script)).toBe(script);
  });

  it('keeps JSON valid', () => {
    for (const input of inputs) {
      const json = JSON.stringify({ html: input });
      expect(() => JSON.parse(filterWithAll(json)), input).not.toThrow();
      expect(() => JSON.parse(filterWithAll(json.replaceAll('/', '\\/'))), input).not.toThrow();
    }
  });

  it('keeps a script valid, with all its variables, wherever it splits markup into strings', () => {
    const quote = fc.constantFrom('"', "'", '`');
    const joint = fc.constantFrom('+hole+', ' + hole + ', '.concat(hole)+', ',hole,', '+\nhole+\n');
    const cut = fc.nat(120);
    const property = fc.property(
      fc.constantFrom(...inputs),
      cut,
      quote,
      quote,
      joint,
      (text, at, first, second, by) => {
        const index = at % text.length;
        const filtered = filterWithAll(
          `f(${quoted(text.slice(0, index), first)}${by}${quoted(text.slice(index), second)})`,
        );
        expect(JSON.stringify(parseScript(filtered))).toContain('"name":"hole"');
      },
    );
    fc.assert(property, { seed: 1, numRuns: 5000 });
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
      var window = globalThis, self = window, calls = [];
      var navigator = { userActivation: { isActive: ${isActive} } };
      var open = () => calls.push('open'), moveTo = () => calls.push('moveTo');`;
    return runInNewContext(`${browser}\n${filterBody(name, script)}\ncalls.join()`);
  }

  it('opens a window under unsolicited-popups only after a click', () => {
    expect(callsOf('unsolicited-popups', 'window.open("/a")')).toBe('');
    expect(callsOf('unsolicited-popups', 'window.open("/a")', true)).toBe('open');
  });

  it('opens none under all-popups, and goes on', () => {
    expect(callsOf('all-popups', 'if (!window.open("/a")) calls.push("refused")', true)).toBe('refused');
  });

  it('moves a shape named self under jumping-windows, but not the window', () => {
    const shape = '{ let self = { name: "shape", moveTo() { calls.push(this.name) } }; self.moveTo(1, 1) }';
    expect(callsOf('jumping-windows', `window.moveTo(0, 0); self.moveTo(0, 0); ${shape}`)).toBe('shape');
  });
});
