import fc from 'fast-check';
import ipaddr from 'ipaddr.js';
import { expect, test } from 'vitest';
import { normalAddress } from '../http/addresses.ts';
import { ProxyHeaderError, parseProxyHeader } from './proxy-protocol.ts';

const SEEDED = { seed: 8118, numRuns: 200 };

function version2(command: number, family: number, block: number[], length = block.length) {
  return Buffer.from([...Buffer.from('\r\n\r\n\0\r\nQUIT\n'), command, family, length >> 8, length & 255, ...block]);
}

const headers = fc.constantFrom(4, 16).chain((size) => {
  const address = fc.array(fc.nat(255), { minLength: size, maxLength: size });
  const parts = fc.tuple(address, address, fc.nat(65535), fc.nat(65535), fc.array(fc.nat(255)), fc.boolean());
  return parts.map(([from, to, fromPort, toPort, extensions, isText]) => {
    const [source = '', destination = ''] = [from, to].map((bytes) => ipaddr.fromByteArray(bytes).toString());
    const ports = [fromPort, toPort].flatMap((port) => [port >> 8, port & 255]);
    const bytes = isText
      ? Buffer.from(`PROXY TCP${size === 4 ? 4 : 6} ${source} ${destination} ${fromPort} ${toPort}\r\n`)
      : version2(0x21, size === 4 ? 0x11 : 0x21, [...from, ...to, ...ports, ...extensions]);
    const ends = {
      source: { host: normalAddress(source), port: fromPort },
      destination: { host: normalAddress(destination), port: toPort },
    };
    return { bytes, ends };
  });
});

test('waits for the whole of a header, reads it, and leaves what follows', () => {
  const property = fc.property(headers, fc.uint8Array(), ({ bytes, ends }, rest) => {
    const beginnings = [...bytes.keys()].map((length) => parseProxyHeader(bytes.subarray(0, length)));
    expect(beginnings.filter(Boolean)).toEqual([]);
    expect(parseProxyHeader(Buffer.concat([bytes, rest]))).toEqual({ length: bytes.length, ends });
  });
  fc.assert(property, SEEDED);
});

test('a damaged header is refused in words, or read within its bytes', () => {
  const property = fc.property(headers, fc.nat(), fc.nat(255), ({ bytes }, at, value) => {
    const damaged = Buffer.from(bytes);
    damaged[at % bytes.length] = value;
    let length = 0;
    try {
      length = parseProxyHeader(damaged)?.length ?? 0;
    } catch (error) {
      expect(error).toBeInstanceOf(ProxyHeaderError);
    }
    expect(length).toBeLessThanOrEqual(bytes.length);
  });
  fc.assert(property, SEEDED);
});

test.each([
  Buffer.from('PROXY UNKNOWN\r\n'),
  Buffer.from('PROXY UNKNOWN ::1 ::1 1 2\r\n'),
  version2(0x20, 0, []),
  version2(0x20, 0x11, [127, 0, 0, 1, 127, 0, 0, 1, 0, 1, 0, 2]),
  version2(0x21, 0x31, Array(216).fill(0)),
])('names no client for LOCAL, UNKNOWN and Unix sockets (%#)', (bytes) => {
  expect(parseProxyHeader(bytes)).toEqual({ length: bytes.length });
});

test.each([
  ['does not start', Buffer.from('POST')],
  ['over 107 bytes', Buffer.from(`PROXY ${'x'.repeat(101)}`)],
  ['malformed', Buffer.from('PROXY TCP4 localhost 192.0.2.1 1 2\r\n')],
  ['no valid IPv4', Buffer.from('PROXY TCP4 ::1 192.0.2.1 1 2\r\n')],
  ['above 65535', Buffer.from('PROXY TCP4 192.0.2.7 192.0.2.1 65536 2\r\n')],
  ['unknown version', version2(0x31, 0x11, [])],
  ['over 4096 bytes', version2(0x21, 0x11, [], 5000)],
  ['too short', version2(0x21, 0x11, [1, 2, 3])],
])('refuses with "%s"', (cause, bytes) => {
  expect(() => parseProxyHeader(bytes)).toThrow(cause);
});
