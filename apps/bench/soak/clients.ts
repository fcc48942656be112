import { once } from 'node:events';
import { type Agent, request } from 'node:http';
import { connect } from 'node:net';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { FAULTY_PATHS } from './origin.ts';

interface Ground {
  readonly proxyPort: number;
  readonly authority: string;
  readonly random: (limit: number) => number;
}

const RUNAWAY = `b${'a'.repeat(60)}!`;
const PATIENCE_MILLISECONDS = 10_000;

/** A request that must succeed, whatever else goes on. Throws where the answer is wrong. */
export async function behave({ proxyPort, authority, random }: Ground, agent: Agent): Promise<void> {
  const upload = `upload ${random(10 ** 9)}`;
  const kinds = [
    { path: `/small?${random(10 ** 6)}`, expected: 'small' },
    { path: `/page?${random(10 ** 6)}`, expected: '<title>Filtered</title>' },
    { path: '/echo', expected: upload, body: upload },
    { path: '/blocked', expected: 'Blocked by Privet' },
  ];
  const { path, expected, body } = kinds[random(kinds.length)] ?? { path: '', expected: '' };
  const sent = request({
    host: '127.0.0.1',
    port: proxyPort,
    method: body ? 'POST' : 'GET',
    path: `http://${authority}${path}`,
    agent,
    signal: AbortSignal.timeout(PATIENCE_MILLISECONDS),
  });
  const [response] = await once(sent.end(body), 'response');
  if (!(await text(response)).includes(expected))
    throw new Error(`${path}: wrong answer, status ${response.statusCode}`);
}

function troublesomeRequests({ authority, random }: Ground): string[] {
  const get = (path: string, more = ''): string => `GET http://${authority}${path} HTTP/1.1\r\nHost: a\r\n${more}\r\n`;
  return [
    ...Object.keys(FAULTY_PATHS).map((path) => get(path)),
    get('/small').repeat(20),
    get(`/${RUNAWAY}`),
    get('/small', `Long: ${RUNAWAY}\r\n`),
    // Rare, since each keeps a thread busy until its deadline.
    get(random(20) === 0 ? '/page?endless' : '/page'),
    get('/small', 'Content-Length: 1\r\nTransfer-Encoding: chunked\r\n'),
    get('/small', `Cookie: ${'a'.repeat(300_000)}\r\n`),
    `POST http://${authority}/echo HTTP/1.1\r\nHost: a\r\nContent-Length: 99\r\n\r\nhalf`,
    `CONNECT ${authority} HTTP/1.1\r\n\r\n${get('/drip').replace(`http://${authority}`, '')}`,
    'GET http://unfinished',
    '\x00\x01 garbage\r\n\r\n',
  ];
}

/** Sends something troublesome, reads the answer or not, and leaves in one of three ways. */
export async function misbehave(ground: Ground): Promise<void> {
  const { proxyPort, random } = ground;
  const requests = troublesomeRequests(ground);
  const socket = connect(proxyPort, '127.0.0.1').on('error', () => undefined);
  await once(socket, 'connect');
  socket.write(requests[random(requests.length)] ?? '');
  if (random(3) > 0) socket.resume();
  const ending = random(3);
  if (ending === 0) socket.end();
  await sleep(random(400));
  if (ending === 1 && !socket.destroyed) socket.resetAndDestroy();
  else socket.destroy();
}
