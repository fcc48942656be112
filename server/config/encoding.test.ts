import { expect, test } from 'vitest';
import { decodeFile, encodeFile } from './encoding.ts';

const TEXT = '# für 🌿\r\n{+block}\n';
const utf16 = (text: string) => Buffer.from(text, 'utf16le');

test.each([
  ['bytes', Buffer.from(TEXT)],
  ['utf-8-bom', Buffer.from(`\ufeff${TEXT}`)],
  ['utf-16le', utf16(`\ufeff${TEXT}`)],
  ['utf-16be', utf16(`\ufeff${TEXT}`).swap16()],
  ['utf-16le-bare', utf16(TEXT)],
  ['utf-16be-bare', utf16(TEXT).swap16()],
])('%s is read as the same bytes and saved as it was', (encoding, data) => {
  const decoded = decodeFile(data);
  expect(decoded).toEqual({ encoding, text: Buffer.from(TEXT).toString('latin1') });
  expect(encodeFile(decoded)).toEqual(data);
});

test('bytes that are no UTF-8 are kept', () => {
  const data = Buffer.from([0x23, 0xe9, 0xff, 0x0a]);
  expect(encodeFile(decodeFile(data))).toEqual(data);
});

test('UTF-16 that is cut short is refused', () => {
  expect(() => decodeFile(Buffer.from([0xff, 0xfe, 0x23]))).toThrow('half a character');
});
