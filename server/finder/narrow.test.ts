import fc from 'fast-check';
import { expect, test } from 'vitest';
import { type Answer, nextStep } from './narrow.ts';

const names = (count: number) => Array.from({ length: count }, (_, at) => `s${at}`);

function play(suspects: string[], works: (off: readonly string[]) => boolean) {
  const answers: Answer[] = [];
  let namedAfter: number | undefined;
  for (;;) {
    const step = nextStep(suspects, answers);
    if (step.culprits.length > 0) namedAfter ??= answers.length;
    if (step.answersLeft === 0) return { ...step, answers: answers.length, namedAfter };
    expect(answers.map(({ off }) => off)).not.toContainEqual(step.off);
    answers.push({ off: step.off, works: works(step.off) });
  }
}

test('any one of 64 is named after six answers, and confirmed by one more', () => {
  for (const culprit of names(64)) {
    const { stage, culprits, answers, namedAfter } = play(names(64), (off) => off.includes(culprit));
    expect([stage, culprits]).toEqual(['found', [culprit]]);
    expect(answers).toBeLessThanOrEqual(7);
    expect(namedAfter).toBeLessThanOrEqual(culprit === 's0' ? 7 : 6);
  }
});

test('up to four culprits are all found, at seven answers each', () => {
  const guilty = fc.subarray(names(64), { minLength: 2, maxLength: 4 });
  const property = fc.property(guilty, (all) => {
    const { stage, culprits, answers } = play(names(64), (off) => all.every((id) => off.includes(id)));
    expect([stage, new Set(culprits)]).toEqual(['found', new Set(all)]);
    expect(answers).toBeLessThanOrEqual(7 * all.length);
  });
  fc.assert(property, { seed: 15 });
});

test('of two that break a page only together, one is enough', () => {
  expect(play(names(20), (off) => off.includes('s4') || off.includes('s17')).culprits).toEqual(['s4']);
});

test.each([0, 1, 9])('a page that always works blames none of %i', (count) => {
  expect(play(names(count), () => true).stage).toBe('works');
});

test.each([0, 1, 3, 30])('a page that never works again blames none of %i', (count) => {
  expect(play(names(count), () => false).stage).toBe('unclear');
});

test('any answers at all come to an end', () => {
  const property = fc.property(fc.nat(70), fc.infiniteStream(fc.boolean()), (count, whims) => {
    expect(play(names(count), () => whims.next().value).answers).toBeLessThan(45);
  });
  fc.assert(property, { seed: 15 });
});
