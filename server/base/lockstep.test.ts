import { setImmediate as endOfTurn } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { Gate } from './lockstep.ts';

test('a gate holds requests only after a turn in which several came', async () => {
  const gate = new Gate();
  const wasHeld: boolean[] = [];
  for (const count of [1, 3, 3, 1, 1]) {
    let isTurnOver = false;
    setImmediate(() => {
      isTurnOver = true;
    });
    await Promise.all(Array.from({ length: count }, () => gate.passUnlessAlone()));
    wasHeld.push(isTurnOver);
    await endOfTurn();
  }
  expect(wasHeld).toEqual([false, false, true, true, false]);
});
