import { once } from 'node:events';
import type { Agent } from 'node:http';
import { connect } from 'node:net';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Channel, inspectedHttp1Channel, inspectedHttp2Channel, plainChannel, tunnelChannel } from './channels.ts';
import { UNREACHABLE_HOST } from './forwarder.ts';
import { type Ground, HOSTS, pick, secureAuthority } from './ground.ts';
import { FAULTY_PATHS, MALFORMED_PATHS } from './origin.ts';

interface Check {
  readonly path: string;
  readonly expected: string;
  readonly body?: string;
}

const RUNAWAY = `b${'a'.repeat(60)}!`;
const PATIENCE_MILLISECONDS = 10_000;

function inTime<Result>(what: string, work: Promise<Result>): Promise<Result> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(new Error(`${what} took too long`)), PATIENCE_MILLISECONDS);
    work.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}

async function checkAnswer(ground: Ground, channel: Channel): Promise<void> {
  const { random } = ground;
  const upload = `upload ${random(10 ** 9)}`;
  const untouched = [
    { path: `/small?${random(10 ** 6)}`, expected: 'small' },
    { path: '/echo', expected: upload, body: upload },
  ];
  const filtered = [
    { path: `/page?${random(10 ** 6)}`, expected: '<title>Filtered</title>' },
    { path: '/blocked', expected: 'Blocked by Privet' },
  ];
  const { path, expected, body } = pick<Check>(ground, channel.isFiltered ? [...untouched, ...filtered] : untouched);
  const answer = await text(await channel.ask(path, body));
  if (!answer.includes(expected)) throw new Error(`${path}: wrong answer`);
}

/** A request by any channel and route, which must succeed whatever else goes on. Throws where the answer is wrong. */
export async function behave(ground: Ground, agent: Agent): Promise<void> {
  const open = pick<(ground: Ground) => Channel | Promise<Channel>>(ground, [
    () => plainChannel(ground, agent),
    plainChannel,
    tunnelChannel,
    inspectedHttp1Channel,
    inspectedHttp2Channel,
  ]);
  const channel = await inTime('opening a tunnel', Promise.resolve(open(ground)));
  try {
    await inTime('the answer', checkAnswer(ground, channel));
  } catch (error) {
    throw new Error(`${channel.name}: ${String(error)}`);
  } finally {
    channel.close();
  }
}

/** Asks an inspected site for something faulty, reads the answer or not, and leaves. */
export async function misbehaveInspected(ground: Ground): Promise<void> {
  const { random } = ground;
  const open = pick(ground, [inspectedHttp1Channel, inspectedHttp2Channel]);
  const channel = await inTime('opening a tunnel', open(ground));
  channel.ask(pick(ground, Object.keys(FAULTY_PATHS))).then(
    (answer) => random(3) > 0 && answer.resume(),
    () => undefined,
  );
  await sleep(random(400));
  channel.close();
}

function troublesomeRequests(ground: Ground): string[] {
  const { plainPort, random } = ground;
  const authority = `${pick(ground, HOSTS)}:${plainPort}`;
  const get = (path: string, more = ''): string => `GET http://${authority}${path} HTTP/1.1\r\nHost: a\r\n${more}\r\n`;
  return [
    ...Object.keys({ ...FAULTY_PATHS, ...MALFORMED_PATHS }).map((path) => get(path)),
    get('/small').repeat(20),
    get(`/${RUNAWAY}`),
    get('/small', `Long: ${RUNAWAY}\r\n`),
    // Rare, since each keeps a thread busy until its deadline.
    get(random(20) === 0 ? '/page?endless' : '/page'),
    get('/small', 'Content-Length: 1\r\nTransfer-Encoding: chunked\r\n'),
    get('/small', `Cookie: ${'a'.repeat(300_000)}\r\n`),
    `POST http://${authority}/echo HTTP/1.1\r\nHost: a\r\nContent-Length: 99\r\n\r\nhalf`,
    `CONNECT ${authority} HTTP/1.1\r\n\r\n${get('/drip').replace(`http://${authority}`, '')}`,
    `CONNECT ${UNREACHABLE_HOST}:${plainPort} HTTP/1.1\r\n\r\n`,
    `CONNECT ${secureAuthority(ground)} HTTP/1.1\r\n\r\n\x16\x03\x01 half a hello`,
    'GET http://unfinished',
    '\x00\x01 garbage\r\n\r\n',
  ];
}

/** Sends something troublesome, reads the answer or not, and leaves in one of three ways. */
export async function misbehave(ground: Ground): Promise<void> {
  const { proxyPort, random } = ground;
  const socket = connect(proxyPort, '127.0.0.1').on('error', () => undefined);
  await once(socket, 'connect');
  socket.write(pick(ground, troublesomeRequests(ground)));
  if (random(3) > 0) socket.resume();
  const ending = random(3);
  if (ending === 0) socket.end();
  await sleep(random(400));
  if (ending === 1 && !socket.destroyed) socket.resetAndDestroy();
  else socket.destroy();
}
