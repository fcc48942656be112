import { Duplex } from 'node:stream';
import { connect } from 'node:tls';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { helloIn, serverNameOf } from './client-hello.ts';

const record = await new Promise<Buffer>((write) => {
  connect({ socket: new Duplex({ read: () => undefined, write }), servername: 'Site.Test.' });
});
const message = record.subarray(5);

function inRecords(size: number): Buffer {
  const records: Buffer[] = [];
  for (let at = 0; at < message.length; at += size) {
    const fragment = message.subarray(at, at + size);
    records.push(Buffer.of(0x16, 3, 1, fragment.length >> 8, fragment.length & 0xff), fragment);
  }
  return Buffer.concat(records);
}

test('the name is found however the hello is cut into records, and not before it is whole', () => {
  const property = fc.property(fc.integer({ min: 1, max: message.length }), fc.nat(), (size, cut) => {
    const whole = inRecords(size);
    expect(serverNameOf(helloIn(whole) ?? Buffer.of())).toBe('site.test');
    expect(helloIn(whole.subarray(0, cut % whole.length))).toBeUndefined();
  });
  fc.assert(property, { seed: 1 });
});

test('a damaged hello gives a host name or none', () => {
  const property = fc.property(fc.nat(record.length - 1), fc.nat(255), (at, byte) => {
    const damaged = Buffer.from(record).fill(byte, at, at + 1);
    expect(serverNameOf(helloIn(damaged) ?? Buffer.of()) ?? 'none').toMatch(/^[a-z\d_.-]+$/);
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});
