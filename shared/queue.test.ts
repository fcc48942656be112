import { expect, test } from 'vitest';
import { Queue } from './queue.ts';

test('work waits for the work before it, also where that fails', async () => {
  const queue = new Queue();
  const events: string[] = [];
  const failing = queue.run(async () => {
    await new Promise((resolve) => setTimeout(resolve));
    events.push('first');
    throw new Error('no');
  });
  const next = queue.run(() => events.push('second'));
  await expect(failing).rejects.toThrow('no');
  expect(await next).toBe(2);
  expect(events).toEqual(['first', 'second']);
});
