import fc from 'fast-check';
import { expect, test } from 'vitest';
import { HeadMender } from './mend-head.ts';

function mended(text: string, cuts: number[] = []) {
  const mender = new HeadMender();
  const edges = [0, ...cuts.map((cut) => cut % text.length).sort((a, b) => a - b), text.length];
  const pieces = edges.slice(1).map((end, at) => Buffer.from(text.slice(edges[at], end), 'latin1'));
  return pieces.map((piece) => (mender.isDone ? piece : mender.pass(piece)).toString('latin1')).join('');
}

test('an odd head after an interim one is mended, and the body is left alone', () => {
  expect(mended('HTTP/1.1 100 Go\n\nICY 200 OK\r\nstatus code: 1\r\nA : b\r\n\r\nICY 200 OK\n\n')).toBe(
    'HTTP/1.1 100 Go\r\n\r\nHTTP/1.0 200 OK\r\nA: b\r\n\r\nICY 200 OK\n\n',
  );
});

test('what cannot be a head is not waited for', () => {
  expect(mended('SSH-2.0')).toBe('SSH-2.0');
});

test('how a response is split never matters', () => {
  const status = fc.constantFrom('HTTP/1.1 200 OK', 'ICY 200 OK', 'HTTP/1.0  404', 'HTTP/1.1 101 Go');
  const line = fc.constantFrom(
    'A: b',
    'status code: 1',
    'Content-Length: 2',
    'Content-Length : 2, 2',
    ' folded',
    'X: \xe9',
  );
  const interim = fc.constantFrom('', '\r\n', 'HTTP/1.1 103 Hint\r\nbad name: 1\r\n\r\n', 'HTTP/1.1 100 Go\n\n\r\n');
  const response = fc
    .tuple(
      interim,
      status,
      fc.array(line),
      fc.constantFrom('\r\n', '\n'),
      fc.constantFrom('', 'ok', '\n\nICY 200 OK\n\n'),
    )
    .map(([before, first, lines, end, body]) => `${before}${[first, ...lines, '', ''].join(end)}${body}`);
  const check = (text: string, cuts: number[]) => mended(text, cuts) === mended(text);
  fc.assert(fc.property(response, fc.array(fc.nat(), { maxLength: 60, size: 'max' }), check), {
    seed: 1,
    numRuns: 2000,
  });
});
