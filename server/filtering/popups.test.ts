import fc from 'fast-check';
import { expect, test } from 'vitest';
import { disarmPopups, popupDisarmer } from './popups.ts';

const PAGE =
  '<body onUnload="a()" onbeforeunload =b>é window.open ("x"); top.resizeTo(1,2); window.opener; buttonunload=1';
const DISARMED =
  '<body noUnload="a()" noBeforeUnload =b>é window.blur ("x"); top.toString(1,2); window.opener; buttonunload=1';

test('pop-up code is made harmless at the same length, and look-alikes stay', () => {
  expect(disarmPopups(PAGE)).toBe(DISARMED);
});

test('it makes no difference where the stream is cut', () => {
  const bytes = Buffer.from(PAGE);
  const check = (cuts: number[]) => {
    const edges = [0, ...cuts.sort((a, b) => a - b), bytes.length];
    const chunks = edges.slice(1).map((end, index) => bytes.subarray(edges[index], end));
    const disarm = popupDisarmer();
    expect(String(Buffer.concat(chunks.map((chunk, index) => disarm(chunk, index === cuts.length))))).toBe(DISARMED);
  };
  fc.assert(fc.property(fc.array(fc.nat(bytes.length), { maxLength: 80, size: 'max' }), check), {
    seed: 1,
    numRuns: 200,
  });
});
