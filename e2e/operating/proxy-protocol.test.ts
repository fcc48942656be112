import { beforeAll, expect, test } from 'vitest';
import { openRaw } from '../support/client.ts';
import { closedPort, startEchoServer, startOrigin } from '../support/origins.ts';
import { type Privet, runPrivet, startPrivet, writeSetup } from '../support/privet.ts';

const BALANCER = '127.0.0.10';
const REMOTE = '192.0.2.7';
const LOCAL_COMMAND = '\r\n\r\n\0\r\nQUIT\n\x20\0\0\0';

const [origin, neighbour, echo] = await Promise.all([startOrigin(), startOrigin(), startEchoServer()]);
const balancerPort = await closedPort();
let privet: Privet;

beforeAll(async () => {
  privet = await startPrivet({
    config: `proxy-protocol-from ${BALANCER}
permit-access 127.0.0.1
permit-access ${REMOTE}
permit-access ${REMOTE} ${origin.authority}
debug 512`,
    actions: '{+client-header-filter{who}}\n/\n',
    filters: 'CLIENT-HEADER-FILTER: who\ns@^Who:.*@Who: $origin@D\n',
  });
});

const from = (client: string) => `PROXY TCP4 ${client} 127.0.0.1 40000 ${balancerPort}\r\n`;
const get = (url: string) => `GET ${url} HTTP/1.1\r\nHost: localhost\r\nWho: ?\r\nConnection: close\r\n\r\n`;
const tunnelTo = (authority: string) => `CONNECT ${authority} HTTP/1.1\r\n\r\n`;

async function send(text: string, localAddress = BALANCER) {
  const connection = await openRaw(privet.port, { localAddress });
  connection.send(text);
  await connection.closed;
  return connection.received();
}

const statusOf = async (text: string, localAddress?: string) => Number((await send(text, localAddress)).split(' ')[1]);

test('the access list, $origin, the log, the PAC file and the admin guard go by the header', async () => {
  expect(await statusOf(from(REMOTE) + get(`${origin.url}/`))).toBe(200);
  expect(origin.last().headers.who).toBe(REMOTE);
  await expect.poll(privet.output).toContain(`${REMOTE} - - [`);
  expect(await send(from('192.0.2.8') + get(`${origin.url}/`))).toBe('');
  expect(await send(from(REMOTE) + get('http://p.p/proxy.pac'))).toContain(`127.0.0.1:${balancerPort}`);
  expect(await statusOf(from(REMOTE) + get('/api/session'))).toBe(403);
  expect(await statusOf(from('127.0.0.1') + get('/api/session'))).toBe(200);
});

test('bytes that come with the last piece of the header reach the tunnel', async () => {
  const connection = await openRaw(privet.port, { localAddress: BALANCER });
  const text = `${from('127.0.0.1')}${tunnelTo(echo.authority)}early`;
  connection.send(text.slice(0, 9));
  await privet.ask('/health');
  connection.send(text.slice(9));
  await connection.until('early');
  connection.send(' and late');
  expect(await connection.until('late')).toMatch(/^HTTP\/1.1 200.*\r\n\r\nearly and late$/);
  connection.socket.destroy();
});

test('the header is required from a listed address, in time, and read from no other', async () => {
  expect(await send(get('/api/session'))).toMatch(/^HTTP\/1.1 400.*does not start with a PROXY header/s);
  expect(await statusOf(from(REMOTE) + get('/health'), '127.0.0.1')).toBe(400);
  expect(await send('PROXY TCP4 ')).toContain('no PROXY header came within 5 seconds');
  expect(privet.output().match(/refused a connection/g)).toHaveLength(1);
});

test.each([LOCAL_COMMAND, 'PROXY UNKNOWN\r\n'])('a header with no client opens /health alone (%#)', async (header) => {
  expect(await statusOf(header + get('/health'))).toBe(200);
  for (const url of ['/api/session', '/metrics', `${origin.url}/`]) expect(await statusOf(header + get(url))).toBe(403);
  expect(await send(header + tunnelTo(echo.authority))).not.toContain('200');
});

test('other machines reach only the permitted ports of this one, and nobody reaches the balancer', async () => {
  expect(await statusOf(from(REMOTE) + get(`${neighbour.url}/`))).toBe(403);
  expect(await statusOf(from(REMOTE) + tunnelTo(`localhost:${neighbour.port}`))).toBe(403);
  expect(neighbour.connections()).toBe(0);
  expect(await statusOf(from('127.0.0.1') + get(`${neighbour.url}/`))).toBe(200);
  expect(await statusOf(from('127.0.0.1') + tunnelTo(`127.0.0.1:${balancerPort}`))).toBe(403);
});

test('a stopping Privet fails its health check, and serves the clients that are still sent', async () => {
  const exited = privet.stop();
  await expect.poll(() => send(LOCAL_COMMAND + get('/health'))).toMatch(/^HTTP\/1.1 503.*"draining"/s);
  expect(await statusOf(from(REMOTE) + get(`${origin.url}/`))).toBe(200);
  expect(await exited).toBe(0);
});

test('a faulty or misspelt line is an error', async () => {
  const lines = [
    'proxy-protocol-from 127.0.0.1:80',
    'proxy-protocol-from 127.0.0.1/33',
    'proxy-protocol-form 127.0.0.1',
  ];
  const { status, output } = await runPrivet(['--config-test', `${writeSetup({ config: lines.join('\n') })}/config`]);
  expect(status).toBe(1);
  expect(output.match(/config:\d: error/g)).toHaveLength(3);
});
