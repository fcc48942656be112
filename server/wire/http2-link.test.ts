import { once } from 'node:events';
import { type ClientHttp2Session, connect, constants, performServerHandshake } from 'node:http2';
import { type AddressInfo, createServer, connect as dial, type Socket } from 'node:net';
import { Duplex, PassThrough } from 'node:stream';
import { setImmediate } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import type { Header } from '../http/headers.ts';
import { toFields } from './http2-fields.ts';
import type { InboundMessage } from './http2-inbound.ts';
import { Http2Link } from './http2-link.ts';

/** node:http2 encodes requests, and a link decodes them. */
async function startPair(options = {}) {
  const received: InboundMessage[] = [];
  const sent: Buffer[] = [];
  const server = createServer((socket) => {
    const link = new Http2Link(
      socket.on('error', () => {}),
      'client',
    );
    socket.on('data', (data) => sent.push(data));
    link.carry(performServerHandshake(link)).on('stream', (stream, standIn) => {
      received.push(link.inbound.claim(standIn));
      stream.resume().on('end', () => stream.respond({}, { endStream: true }));
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const socket = dial((server.address() as AddressInfo).port, '127.0.0.1');
  const session = connect('https://a.test', { ...options, createConnection: () => socket });
  onTestFinished(() => {
    session.destroy();
    server.close();
  });
  return { session, received, sent };
}

async function send(session: ClientHttp2Session, headers: Header[], body = '') {
  await once(
    session
      .request(toFields(headers, { ':method': 'POST' }))
      .end(body)
      .resume(),
    'close',
  );
}

/** What a link passes on for these pieces. */
function passedFor(pieces: Buffer[]) {
  const socket = new PassThrough();
  const link = new Http2Link(socket as unknown as Socket, 'client');
  for (const piece of pieces) socket.write(piece);
  socket.end();
  const passed: Buffer[] = [];
  link.on('data', (data) => passed.push(data));
  return once(link, 'close').then(() => Buffer.concat(passed));
}

const bytes = fc.uint8Array({ min: 1, maxLength: 300 }).map((array) => `<${Buffer.from(array).toString('latin1')}>`);
const value = fc.oneof(bytes, fc.constantFrom('again', 'and again'), fc.stringMatching(/^[a-z0-9/=-]{1,2000}$/));
const head = fc.uniqueArray(fc.tuple(fc.stringMatching(/^x-[a-c]{1,3}$/), value), { selector: ([name]) => name });

test('whatever nghttp2 encodes is decoded to the same bytes, head after head', async () => {
  const { session, received } = await startPair();
  const check = async (headers: Header[]) => {
    await send(session, headers);
    expect(received.at(-1)?.fields?.filter(([name]) => !name.startsWith(':'))).toEqual(headers);
  };
  await fc.assert(fc.asyncProperty(head, check), { seed: 1, numRuns: 300 });
});

test('it makes no difference how the bytes are split, with padding and continued heads', async () => {
  const { session, received, sent } = await startPair({ paddingStrategy: constants.PADDING_STRATEGY_MAX });
  await send(session, [['x', '~'.repeat(20_000)]], 'a'.repeat(20_000));
  await send(session, [['y', '1']], 'b');
  expect(received).toMatchObject([
    { dataBytes: 20_000, isEnded: true },
    { dataBytes: 1, isEnded: true },
  ]);
  const all = Buffer.concat(sent);
  const expected = await passedFor([all]);
  const check = async (size: number) => {
    const pieces = Array.from({ length: Math.ceil(all.length / size) }, (_, at) =>
      all.subarray(at * size, (at + 1) * size),
    );
    expect((await passedFor(pieces)).equals(expected)).toBe(true);
  };
  await fc.assert(fc.asyncProperty(fc.integer({ min: 5, max: 20_000 }), check), {
    seed: 1,
    numRuns: 40,
    examples: [[1]],
  });
});

test('damaged frames end the link at worst, and throw nothing', async () => {
  const { session, sent } = await startPair();
  for (const text of ['one', 'two']) await send(session, [['x-text', text]], text);
  const all = Buffer.concat(sent);
  const check = async (changes: [number, number][]) => {
    const damaged = Buffer.from(all);
    for (const [at, byte] of changes) damaged[at] = byte;
    await expect(passedFor([damaged])).resolves.toBeInstanceOf(Buffer);
  };
  const change = fc.tuple(fc.integer({ min: 24, max: all.length - 1 }), fc.nat(255));
  await fc.assert(fc.asyncProperty(fc.array(change, { maxLength: 4 }), check), { seed: 1, numRuns: 500 });
});

test('node:http2 sends every header that it knows of twice, once it has passed toFields', async () => {
  const { session, received } = await startPair();
  const known = Object.entries(constants).filter(
    ([key, name]) => key.startsWith('HTTP2_HEADER_') && name !== 'content-length',
  );
  const names = [...known.map(([, name]) => String(name)), 'dnt', 'tk'].filter((name) => !name.startsWith(':'));
  await send(
    session,
    names.flatMap((name): Header[] => [
      [name, 'a'],
      [name, 'b'],
    ]),
  );
  const valuesOf = (wanted: string) => received[0]?.fields?.filter(([name]) => name === wanted).map(([, each]) => each);
  expect(['location', 'content-type', 'set-cookie', 'upgrade'].map(valuesOf)).toEqual([
    ['a'],
    ['a, b'],
    ['a', 'b'],
    [],
  ]);
});

test('a session can write at any moment while its peer hangs up', async () => {
  for (let turns = 0; turns < 8; turns++) {
    // Its end takes for ever, as one behind unsent data does.
    const socket = new Duplex({ read() {}, write: (_data, _encoding, done) => done(), final() {} });
    const link = new Http2Link(socket as Socket, 'site');
    const session = link.carry(connect('https://a.test', { createConnection: () => link }));
    const stream = session.request().on('error', () => {});
    const closed = once(link, 'close');
    socket.push(null);
    for (let turn = 0; turn < turns; turn++) await setImmediate();
    stream.close(constants.NGHTTP2_CANCEL);
    await closed;
    await expect.poll(() => session.destroyed, { interval: 5 }).toBe(true);
  }
});
