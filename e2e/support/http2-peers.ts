// HTTP/2 peers for the tests: a site on node:http2, and a client and a site that write frames by hand.
import * as http2 from 'node:http2';
import * as net from 'node:net';
import * as tls from 'node:tls';
import hpack from 'hpack.js';
import { vi } from 'vitest';
import { secureInside, siteTls } from './inspected.ts';
import { HTTP2_LIMITS, type Listening, listen } from './origins.ts';

export const { constants: H2 } = http2;

type StreamHandler = (stream: http2.ServerHttp2Stream, headers: http2.IncomingHttpHeaders) => unknown;

interface Http2Site extends Listening<http2.Http2SecureServer> {
  sessions: http2.ServerHttp2Session[];
}

/** A site that speaks HTTP/2 alone. */
export async function startHttp2Site(
  handle: StreamHandler,
  options: http2.SecureServerOptions = {},
): Promise<Http2Site> {
  const sessions: http2.ServerHttp2Session[] = [];
  const server = http2.createSecureServer({ ...(await siteTls()), ...HTTP2_LIMITS, ...options });
  server.on('session', (session) => sessions.push(session));
  server.on('stream', (stream, headers) =>
    handle(
      stream.on('error', () => {}),
      headers,
    ),
  );
  return { ...(await listen(server)), sessions };
}

export const TYPE = { data: 0, headers: 1, reset: 3, settings: 4, ping: 6, goaway: 7, continuation: 9 };
export const END_STREAM = 1;
const ACK = 1;
const END_HEADERS = 4;
const PRIORITY = 32;
const PREFACE = 'PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n';

export type Field = [name: string, value: string];

export interface SeenFrame {
  type: number;
  flags: number;
  id: number;
  payload: Buffer;
  /** Of a HEADERS frame. */
  fields: Record<string, string>;
}

export function frame(type: number, flags: number, id: number, payload: Buffer | string = ''): Buffer {
  const body = Buffer.isBuffer(payload) ? payload : Buffer.from(payload, 'latin1');
  const prefix = Buffer.alloc(9);
  prefix.writeUIntBE(body.length, 0, 3);
  prefix.set([type, flags], 3);
  prefix.writeUInt32BE(id, 5);
  return Buffer.concat([prefix, body]);
}

function literal(text: string): Buffer {
  const length = [Math.min(text.length, 127)];
  for (let rest = text.length - 127; rest >= 0; rest = rest < 128 ? -1 : rest >> 7) {
    length.push(rest < 128 ? rest : (rest & 127) | 128);
  }
  return Buffer.concat([Buffer.from(length), Buffer.from(text, 'latin1')]);
}

export function headers(id: number, fields: Field[], flags = 0): Buffer {
  const block = Buffer.concat(fields.flatMap(([name, value]) => [Buffer.of(0), literal(name), literal(value)]));
  const frames = [];
  for (let at = 0; at === 0 || at < block.length; at += 16_384) {
    const ending = at + 16_384 >= block.length ? END_HEADERS : 0;
    const [type, own] = at === 0 ? [TYPE.headers, flags] : [TYPE.continuation, 0];
    frames.push(frame(type, own | ending, id, block.subarray(at, at + 16_384)));
  }
  return Buffer.concat(frames);
}

const words = (...values: number[]) => Buffer.from(Uint32Array.from(values).buffer).swap32();
export const data = (id: number, text: string, flags = 0) => frame(TYPE.data, flags, id, text);
export const reset = (id: number, code: number) => frame(TYPE.reset, 0, id, words(code));
export const goaway = (lastId: number, code = 0) => frame(TYPE.goaway, 0, 0, words(lastId, code));
export const whole = (id: number, text: string, fields: Field[] = []) =>
  Buffer.concat([headers(id, [[':status', '200'], ...fields]), data(id, text, END_STREAM)]);

export interface FramePeer {
  socket: net.Socket;
  frames: SeenFrame[];
  send(...parts: Buffer[]): void;
  /** Waits for such a frame. */
  next(type: number, id: number): Promise<SeenFrame>;
}

/** Does the least that the protocol asks, and notes every frame. */
function speakFrames(socket: net.Socket, skip: number, onFrame?: (frame: SeenFrame) => void): FramePeer {
  const frames: SeenFrame[] = [];
  const decoder = hpack.decompressor.create({ table: { maxSize: 4096 } });
  const send = (...parts: Buffer[]) => void socket.write(Buffer.concat(parts));
  const note = (seen: SeenFrame) => {
    const { type, flags, payload } = seen;
    if (type === TYPE.headers) {
      decoder.write(payload.subarray(flags & PRIORITY ? 5 : 0));
      decoder.execute();
      for (let field = decoder.read(); field; field = decoder.read()) seen.fields[field.name] = field.value;
    }
    if (type === TYPE.settings && !(flags & ACK)) send(frame(type, ACK, 0));
    if (type === TYPE.ping && !(flags & ACK)) send(frame(type, ACK, 0, payload));
    frames.push(seen);
    onFrame?.(seen);
  };
  let pending = Buffer.alloc(0);
  let at = skip;
  socket.on('error', () => {});
  socket.on('data', (chunk) => {
    pending = Buffer.concat([pending, chunk]);
    while (pending.length >= at + 9 && pending.length >= at + 9 + pending.readUIntBE(at, 3)) {
      const payload = pending.subarray(at + 9, at + 9 + pending.readUIntBE(at, 3));
      const [type = 0, flags = 0] = pending.subarray(at + 3);
      const seen: SeenFrame = { type, flags, id: pending.readUInt32BE(at + 5), payload, fields: {} };
      at += 9 + payload.length;
      note(seen);
    }
  });
  send(frame(TYPE.settings, 0, 0));
  const next = (type: number, id: number) =>
    vi.waitUntil(() => frames.find((each) => each.type === type && each.id === id), { timeout: 30_000, interval: 5 });
  return { socket, frames, send, next };
}

interface FrameSite extends Listening<tls.Server> {
  peers: FramePeer[];
  /** The paths of all requests so far. */
  asked(): string[];
}

/** `respond` is called with the head of each request. */
export async function startFrameSite(respond: (peer: FramePeer, request: SeenFrame) => unknown): Promise<FrameSite> {
  const peers: FramePeer[] = [];
  const server = tls.createServer({ ...(await siteTls()), ALPNProtocols: ['h2'] }, (socket) => {
    const peer = speakFrames(socket, PREFACE.length, (seen) => seen.fields[':path'] && respond(peer, seen));
    peers.push(peer);
  });
  const asked = () => peers.flatMap(({ frames }) => frames.flatMap(({ fields }) => fields[':path'] ?? []));
  return { ...(await listen(server)), peers, asked };
}

interface FrameClient extends FramePeer {
  head(method: string, path: string): Field[];
}

export async function openFrameClient(
  privet: { port: number; ca: string },
  { authority }: { authority: string },
): Promise<FrameClient> {
  const socket = await secureInside(privet, authority, { ca: privet.ca, ALPNProtocols: ['h2'] });
  socket.write(PREFACE);
  const head = (method: string, path: string): Field[] => [
    [':method', method],
    [':scheme', 'https'],
    [':authority', authority],
    [':path', path],
  ];
  return { ...speakFrames(socket, 0), head };
}

/** Stands before a site. After `freeze`, the connections so far carry nothing more, and nobody is told. */
export async function startFreezer(sitePort: number): Promise<Listening & { freeze(): void }> {
  const pairs: net.Socket[] = [];
  const server = net.createServer((near) => {
    const far = net.connect(sitePort, '127.0.0.1').on('error', () => {});
    near.pipe(far).pipe(near);
    near.on('close', () => far.destroy());
    pairs.push(near, far);
  });
  const freeze = () => {
    for (const socket of pairs.splice(0)) socket.unpipe().resume();
  };
  return { ...(await listen(server)), freeze };
}
