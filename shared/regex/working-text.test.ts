import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Needle } from './needle.ts';
import { SEEDED, textOf } from './test-support/arbitraries.ts';
import { WorkingText } from './working-text.ts';

const snippets = textOf(['a', 'b', 'A', 'ab', 'aba'], 3);

it('keeps positions and grams true through edits that touch, join and split literals', () => {
  const needle = Needle.forStarts(['abab'], 4);
  const pieces = fc.array(fc.record({ kept: snippets, cut: snippets, added: snippets }), { maxLength: 5 });
  const property = fc.property(pieces, snippets, (parts, tail) => {
    let before = '-'.repeat(3000);
    let after = before;
    const edits = parts.map(({ kept, cut, added }) => {
      before += kept + cut;
      after += kept + added;
      return { start: before.length - cut.length, end: before.length, text: added };
    });
    const body = new WorkingText(before + tail, 1000);
    body.positionsOf(needle);
    body.apply(edits);

    expect(body.text).toBe(after + tail);
    expect(body.sharedPositionsOf(needle)).toBeDefined();
    expect(body.positionsOf(needle)).toEqual([...body.text.matchAll(/(?=abab)/gi)].map(({ index }) => index));
    expect(body.lacksAny([[body.text.slice(2990).toLowerCase()]])).toBe(false);
  });
  fc.assert(property, SEEDED);
});

it('rules out text that a body lacks', () => {
  expect(new WorkingText('Some Page', 1000).lacksAny([['some'], ['advert', 'banner']])).toBe(true);
});

it.each([0, 15, 16, 17, 500])('finds a literal behind %i false marks', (count) => {
  const needle = Needle.forPresence(['open(']);
  expect(needle.occursIn(`${'('.repeat(count)}OPEN(`)).toBe(true);
  expect(needle.occursIn(`${'('.repeat(count)}OPEN (`)).toBe(false);
});
