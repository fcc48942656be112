// Requests that come together share a read buffer, and go to the filtering threads in one batch.
import { expect, test } from 'vitest';
import { startOrigin } from '../support/origins.ts';
import { startPrivet } from '../support/privet.ts';

const SIZES = [0, 1, 300, 5000, 40_000];
const bodyOf = (number: number, animal: string) => `${animal} ${number}\n`.repeat(SIZES[number % SIZES.length] ?? 0);
const origin = await startOrigin(({ url = '' }) => ({ body: bodyOf(Number(url.split('/')[2]), 'cat') }));
const privet = await startPrivet({
  config: 'filter-timeout 60',
  actions: '{+filter{tigers}}\n/tiger/\n{+filter{lions}}\n/lion/\n{+filter{idle}}\n/idle/\n',
  filters: 'FILTER: tigers\ns/cat/tiger/g\nFILTER: lions\ns/cat/lion/g\nFILTER: idle\ns/dog/wolf/g\n',
});

test('each of 200 clients at once gets its own body, through its own filter', async () => {
  const kinds = [
    { path: 'tiger', animal: 'tiger' },
    { path: 'lion', animal: 'lion' },
    { path: 'idle', animal: 'cat' },
    { path: 'plain', animal: 'cat' },
  ];
  const requests = kinds.flatMap((kind, index) =>
    Array.from({ length: 50 }, (_, offset) => ({ ...kind, number: index * 50 + offset })),
  );
  const wrong: number[] = [];
  await Promise.all(
    requests.map(async ({ path, animal, number }) => {
      const { text } = await privet.ask(`${origin.url}/${path}/${number}`);
      if (text !== bodyOf(number, animal)) wrong.push(number);
    }),
  );
  expect(wrong).toEqual([]);
});
