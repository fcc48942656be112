import { text } from 'node:stream/consumers';
import { expect, test, vi } from 'vitest';
import { Body, BrokenOff, transformBody } from './body.ts';

function open() {
  const source = { resume: vi.fn(), cancel: vi.fn() };
  const body = new Body(source);
  return { source, body, push: (piece: string) => body.push(Buffer.from(piece)) };
}

async function* shout(pieces: AsyncIterable<Buffer>) {
  for await (const piece of pieces) yield Buffer.from(String(piece).toUpperCase());
}

test('a source is paused once enough waits, and resumed when that is read', async () => {
  const { source, body, push } = open();
  expect([push('a'.repeat(100_000)), push('a'.repeat(100_000))]).toEqual([true, false]);
  const reader = body[Symbol.asyncIterator]();
  expect([(await reader.next()).value.length, source.resume.mock.calls.length]).toEqual([200_000, 0]);
  void reader.next();
  await expect.poll(() => source.resume).toHaveBeenCalled();
});

test('gathering takes nothing, so a body that is too large can still be streamed from its start', async () => {
  const { body, push } = open();
  const fits = body.gather(4);
  push('abc');
  push('def');
  body.end();
  expect([await fits, await text(body)]).toEqual([false, 'abcdef']);
});

test('what came before a break is read, and then the break', async () => {
  const { body, push } = open();
  push('half');
  body.fail(new BrokenOff('cut'));
  const reader = body[Symbol.asyncIterator]();
  expect(String((await reader.next()).value)).toBe('half');
  await expect(reader.next()).rejects.toThrow('cut');
});

test('a kept body is read again from its start, and its first reader gets no more', async () => {
  const { body, push } = open();
  body.keep(5);
  push('one');
  const first = body[Symbol.asyncIterator]();
  await first.next();
  expect(body.canRepeat).toBe(true);
  const again = text(body);
  push('two');
  body.end();
  await expect(first.next()).rejects.toThrow(BrokenOff);
  expect([await again, body.canRepeat]).toEqual(['onetwo', false]);
});

test('a body is never read again from its middle', async () => {
  const { body, push } = open();
  body.keep(2);
  push('one');
  await body[Symbol.asyncIterator]().next();
  await expect(text(body)).rejects.toThrow(BrokenOff);
});

test('a transform passes pieces on as they come, and the trailers after them', async () => {
  const { body, push } = open();
  const result = transformBody(body, shout);
  const reader = result[Symbol.asyncIterator]();
  push('early');
  expect(String((await reader.next()).value)).toBe('EARLY');
  body.end([['Sum', '1']]);
  expect([(await reader.next()).done, result.trailers]).toEqual([true, [['Sum', '1']]]);
});

test('through a transform, a break goes down and a cancellation goes up', async () => {
  const [broken, cancelled] = [open(), open()];
  const reading = text(transformBody(broken.body, shout));
  broken.body.fail(new BrokenOff('cut', 8));
  await expect(reading).rejects.toMatchObject({ code: 8 });
  transformBody(cancelled.body, shout).cancel();
  expect(cancelled.source.cancel).toHaveBeenCalledOnce();
});
