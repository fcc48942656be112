import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { compileActions } from '../../rules/actions-compiler.ts';
import { trimBytes } from '../../text/bytes.ts';
import { readSetting, writeAliases, writeSetting } from './action-settings.ts';
import { addAlias, aliasesAbove, listAliases, removeAlias, setAlias, tokensAt } from './aliases.ts';
import { type Outline, outlineOf } from './outline.ts';
import { addPatterns, removePattern, setPattern } from './patterns.ts';
import { EditError } from './raw-lines.ts';
import {
  addSection,
  duplicateSection,
  moveSection,
  removeSection,
  setSectionActions,
  toggleSection,
} from './sections.ts';
import { rawsOf } from './splice.ts';
import { actionsFiles, awkwardValues } from './test-support/files.ts';

function meaningOf(text: string) {
  const { sections, diagnostics } = compileActions('test', text);
  expect(diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
  return sections.map(({ tokens, rules }) => ({ tokens, patterns: rules.map((rule) => rule.text) }));
}

function pick<Item>(items: readonly Item[], seed = 0) {
  const item = items[seed % items.length];
  if (item === undefined) throw new Error('nothing to pick');
  return item;
}

/** Every byte above `from` and from `to` on is as it was. */
function expectOnlyChanged(outline: Outline, from: number, to: number, edited: string) {
  const above = rawsOf(outline, 0, from).join('');
  const below = rawsOf(outline, to).join('');
  expect(edited.slice(0, above.length)).toBe(above);
  expect(edited.slice(Math.max(above.length, edited.length - below.length))).toBe(below);
}

function caseOf(text: string, seed: number, value: string) {
  const outline = outlineOf(text);
  const index = seed % outline.sections.length;
  const meaning = meaningOf(text);
  return {
    text,
    seed,
    value,
    outline,
    index,
    meaning,
    own: pick(meaning, index),
    section: pick(outline.sections, index),
  };
}

function forAll(check: (example: ReturnType<typeof caseOf>) => void) {
  const property = fc.property(actionsFiles, fc.nat(), awkwardValues, (...inputs) => check(caseOf(...inputs)));
  fc.assert(property, { seed: 4, numRuns: 400 });
}

function unlessRefused(edit: () => string) {
  try {
    return edit();
  } catch (error) {
    if (error instanceof EditError) return fc.pre(false) as never;
    throw error;
  }
}

const commentsOf = (text: string) => text.match(/(?<!\\)#[^\r\n]*/g) ?? [];

describe('an edit changes its own lines only, and means what was asked', () => {
  test('setting the actions, with any value', () =>
    forAll(({ text, outline, section, meaning, own, index, seed, value }) => {
      const kept = own.tokens.filter((_, at) => (seed >> (at + 4)) % 2 === 0);
      const added = [{ word: '+block', parameter: trimBytes(value) }, { word: 'more' }].slice(0, (seed >> 8) % 3);
      const tokens = kept.toSpliced((seed >> 12) % 4, 0, ...added);
      const edited = unlessRefused(() => setSectionActions(outline, section, tokens));
      expectOnlyChanged(outline, section.heading, section.heading + 1, edited);
      expect(meaningOf(edited)).toEqual(meaning.with(index, { ...own, tokens }));
      expect(commentsOf(edited)).toEqual(commentsOf(text));
      expect(setSectionActions(outline, section, own.tokens)).toBe(text);
    }));

  test('adding a pattern, with any value', () =>
    forAll(({ outline, section, meaning, own, index, value }) => {
      const edited = unlessRefused(() => addPatterns(outline, section, [value]));
      const at = outline.lines.findLastIndex(({ content }, position) => position < section.end && content !== '') + 1;
      expectOnlyChanged(outline, at, at, edited);
      expect(meaningOf(edited)).toEqual(meaning.with(index, { ...own, patterns: [...own.patterns, trimBytes(value)] }));
    }));

  test('changing and removing a pattern', () =>
    forAll(({ text, outline, section, meaning, own, index, value }) => {
      fc.pre(own.patterns.length > 0);
      const at = outline.lines.findIndex(({ content }, position) => position > section.heading && content !== '');
      const changed = unlessRefused(() => setPattern(outline, at, value));
      const removed = removePattern(outline, at);
      for (const edited of [changed, removed]) expectOnlyChanged(outline, at, at + 1, edited);
      expect(meaningOf(changed)).toEqual(
        meaning.with(index, { ...own, patterns: own.patterns.with(0, trimBytes(value)) }),
      );
      expect(commentsOf(changed)).toEqual(commentsOf(text));
      expect(meaningOf(removed)).toEqual(meaning.with(index, { ...own, patterns: own.patterns.slice(1) }));
    }));

  test('adding, duplicating and removing a section', () =>
    forAll(({ outline, section, meaning, own, index, value }) => {
      const fresh = { tokens: [{ word: '-block' }], patterns: ['new.test'] };
      const added = unlessRefused(() => addSection(outline, { ...fresh, note: value }, section));
      const doubled = duplicateSection(outline, section);
      const removed = removeSection(outline, section);
      for (const edited of [added, doubled]) expectOnlyChanged(outline, section.end, section.end, edited);
      expectOnlyChanged(outline, section.start - 1, section.end, removed);
      expect(meaningOf(added)).toEqual(meaning.toSpliced(index + 1, 0, fresh));
      expect(meaningOf(doubled)).toEqual(meaning.toSpliced(index + 1, 0, own));
      expect(meaningOf(removed)).toEqual(meaning.toSpliced(index, 1));
    }));

  test('moving a section', () =>
    forAll(({ text, outline, section, meaning, own, index, seed }) => {
      const to = (seed >> 4) % meaning.length;
      const target = pick(outline.sections, to);
      const edited = moveSection(outline, section, target);
      expectOnlyChanged(outline, Math.min(section.start, target.start), Math.max(section.end, target.end), edited);
      expect(meaningOf(edited)).toEqual(meaning.toSpliced(index, 1).toSpliced(to, 0, own));
      const filledLines = (all: string) => all.match(/[^\r\n]+/g)?.sort();
      expect(filledLines(edited)).toEqual(filledLines(text));
    }));

  test('switching a section off, and on again byte for byte', () =>
    forAll(({ text, outline, section, meaning, index }) => {
      const off = toggleSection(outline, section);
      expectOnlyChanged(outline, section.heading, section.end, off);
      expect(meaningOf(off)).toEqual(meaning.toSpliced(index, 1));
      const offOutline = outlineOf(off);
      expect(offOutline.sections.map(({ isOff }) => isOff)).toEqual(meaning.map((_, at) => at === index));
      expect(toggleSection(offOutline, pick(offOutline.sections, index))).toBe(text);
    }));

  test('changing and adding an alias', () =>
    forAll(({ outline, meaning, value }) => {
      const shop = pick(listAliases(outline));
      const tokens = [...shop.tokens, { word: '+block', parameter: trimBytes(value) }];
      const changed = unlessRefused(() => setAlias(outline, shop, { name: 'shop', tokens }));
      const added = addAlias(outline, { name: 'new', tokens });
      expectOnlyChanged(outline, shop.position, shop.position + 1, changed);
      expectOnlyChanged(outline, 3, 3, added);
      expect(listAliases(outlineOf(changed))[0]?.tokens).toEqual(tokens);
      expect(listAliases(outlineOf(added))[2]).toMatchObject({ name: 'new', tokens });
      for (const edited of [changed, added]) expect(meaningOf(edited)).toEqual(meaning);
    }));
});

test.each(['a\n{ +block }', 'a\rb', '{ -block }', 'a\\', ' ', 'a\0'])('refuses the pattern %j', (pattern) => {
  const outline = outlineOf('{ +block }\n');
  expect(() => addPatterns(outline, pick(outline.sections), [pattern])).toThrow(EditError);
});

test('refuses a header value with a second header in it', () => {
  const tokens = [{ word: '+add-header', parameter: 'A: 1\r\nB: 2' }];
  expect(() => addSection(outlineOf(''), { tokens, patterns: [] })).toThrow('line break');
});

test('a heading with an action a line keeps that layout', () => {
  const outline = outlineOf('{ \\\r\n  +block \\\r\n  -filter # why \\\r\n}\r\n');
  const edited = setSectionActions(outline, pick(outline.sections), [
    { word: '-filter' },
    { word: '+handle-as-image' },
  ]);
  expect(edited).toBe('{ \\\r\n  -filter # why \\\r\n  +handle-as-image \\\r\n}\r\n');
});

test.each(['{+block}', '{ +block }', '{+block\t}', '{+block \\\n}', '{+block\\\n}', '{ \\\r\n +block\\\r\n }'])(
  'an action that is added to %j and removed leaves no trace, in front or behind',
  (text) => {
    const outline = outlineOf(text);
    const own = [{ word: '+block' }];
    for (const at of [0, 1]) {
      const tokens = own.toSpliced(at, 0, { word: '-filter' });
      const added = outlineOf(setSectionActions(outline, pick(outline.sections), tokens));
      expect(tokensAt(added, 0)).toEqual(tokens);
      expect(setSectionActions(added, pick(added.sections), own)).toBe(text);
    }
  },
);

test('marked lines above a pattern in force are not offered as a section', () => {
  expect(outlineOf('{ +block }\n#off# { -block }\n#off# a.test\nb.test\n').sections).toHaveLength(1);
});

describe('aliases', () => {
  const outline = outlineOf('{{alias}}\nshop = -block\nboth = Shop -filter\n{ +block shop }\na\n#off# {shop}\n');
  const [shop, both] = [pick(listAliases(outline), 0), pick(listAliases(outline), 1)];

  test('a new name is written wherever the alias is used', () => {
    expect(setAlias(outline, shop, { ...shop, name: 'store' })).toBe(
      '{{alias}}\nstore = -block\nboth = store -filter\n{ +block store }\na\n#off# {store}\n',
    );
  });

  test('one in use cannot be removed, and no name can be taken twice', () => {
    expect(() => removeAlias(outline, shop)).toThrow('lines 3, 4, 6');
    expect(removeAlias(outline, both)).not.toContain('both');
    expect(() => addAlias(outline, { ...shop, name: 'SHOP' })).toThrow('Another alias');
    expect(() => addAlias(outline, { ...shop, name: '+block' })).toThrow('An action');
  });

  test('the first one brings its heading, above the sections', () => {
    expect(addAlias(outlineOf('# about\n{ +block }\n'), shop)).toBe(
      '# about\n{{alias}}\nshop = -block\n\n{ +block }\n',
    );
  });

  test('an action that is set in the form wins over an alias, which stays', () => {
    const aliases = aliasesAbove(outline, 3);
    const tokens = tokensAt(outline, 3) ?? [];
    const setting = { ...readSetting(tokens, 'block', aliases), values: ['Ads'] };
    expect(writeSetting(tokens, 'block', setting, aliases)).toEqual([
      { word: 'shop' },
      { word: '+block', parameter: 'Ads' },
    ]);
    expect(writeAliases(tokens, ['both'], aliases)).toEqual([{ word: 'both' }, { word: '+block' }]);
  });
});

test.each(['-filter', '-filter{a}', '-filter{a} +filter{c} +filter{b}', '-filter +filter{a}', ''])(
  'the form reads and writes back { %s }',
  (list) => {
    const tokens = tokensAt(outlineOf(`{ ${list} }`), 0) ?? [];
    expect(writeSetting([], 'filter', readSetting(tokens, 'filter', new Map()), new Map())).toEqual(tokens);
  },
);
