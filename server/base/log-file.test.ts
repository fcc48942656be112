import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { LogFile } from './log-file.ts';

test('keeps lines in order across a reopening, and counts those that found no room to wait', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'privet-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const path = join(folder, 'log');
  const events = { onFailure: vi.fn(), onLoss: vi.fn() };
  const first = new LogFile(path, Promise.resolve(), events);
  for (const letter of 'abcdef') first.write(letter.repeat(2 ** 20));
  const second = new LogFile(path, first.close(), events);
  second.write('z');
  await second.close();
  const text = readFileSync(path, 'utf8');
  expect([0, 1, 2, 3, 4].map((index) => text[index * 2 ** 20]).join('')).toBe('abcdz');
  expect(events.onLoss.mock.calls).toEqual([[2]]);
});
