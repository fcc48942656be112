import * as tls from 'node:tls';
import { describe, expect, test } from 'vitest';
import { WebSocketServer } from 'ws';
import { openBrowser } from '../support/browser.ts';
import {
  data,
  END_STREAM,
  type Field,
  frame,
  headers,
  reset,
  startFrameSite,
  TYPE,
  whole,
} from '../support/http2-peers.ts';
import { siteTls, startInspecting } from '../support/inspected.ts';
import { listen, startOrigin } from '../support/origins.ts';

const identity = await siteTls();
const privet = await startInspecting();
const [{ page: direct }, { page: proxied }] = [
  await openBrowser({ ignoreHTTPSErrors: true }),
  await openBrowser({ ignoreHTTPSErrors: true, proxyPort: privet.port }),
];
const twice = (name: string, first: string, second = first): Field[] => [
  [name, first],
  [name, second],
];

/** Heads that either version can carry. */
const ODD_HEADS: Record<string, [status: number, fields: Field[]]> = {
  'white space around a value': [
    200,
    [
      ['x-seen', ' \ta b \t'],
      ['content-security-policy', "img-src 'self'; "],
    ],
  ],
  'an empty value, and bytes over 127': [
    200,
    [
      ['x-empty', ''],
      ['x-seen', 'caf\xc3\xa9 \xa0'],
    ],
  ],
  'headers of one value, twice': [
    200,
    [...twice('x-content-type-options', 'nosniff'), ...twice('content-type', 'text/html', 'text/plain')],
  ],
  'the same length twice': [200, twice('content-length', '4')],
  'a redirect that names its place twice': [302, twice('location', '/')],
  'connection headers': [
    200,
    [
      ['connection', 'keep-alive'],
      ['keep-alive', 'timeout=5'],
      ['upgrade', 'h2,h2c'],
    ],
  ],
  '900 headers': [200, Array.from({ length: 900 }, (_, at): Field => [`x-${at}`, '1'])],
  'a header of 100 KB': [200, [['x-seen', '~'.repeat(100_000)]]],
  'status 999': [999, []],
  'status 204 with a length': [204, [['content-length', '4']]],
  'status 205': [205, []],
};
const headAt = (path = ''): [number, Field[]] => ODD_HEADS[decodeURIComponent(path.slice(1))] ?? [200, []];

const ODD_FRAMES: Record<string, (id: number) => Buffer[]> = {
  'padding and an unknown frame': (id) => [
    frame(99, 0, id, 'x'),
    headers(id, [[':status', '200']]),
    frame(TYPE.data, 9, id, '\x03body\0\0\0'),
  ],
  'thousands of empty frames': (id) => [
    headers(id, [[':status', '200']]),
    ...Array(3000).fill(data(id, '')),
    data(id, 'body', END_STREAM),
  ],
  'interim responses': (id) => [
    headers(id, [[':status', '100']]),
    headers(id, [
      [':status', '103'],
      ['link', '</>; rel=preconnect '],
    ]),
    whole(id, 'body'),
  ],
  'a reset after the whole response': (id) => [whole(id, 'body'), reset(id, 0)],
  'a reset in place of the end': (id) => [
    headers(id, [
      [':status', '200'],
      ['content-length', '4'],
    ]),
    data(id, 'body'),
    reset(id, 0),
  ],
  'a length that is no number': (id) => [whole(id, 'body', [['content-length', 'abc']])],
  'an unknown pseudo-header': (id) => [whole(id, 'body', [[':version', '1']])],
  'odd trailers': (id) => [
    headers(id, [[':status', '200']]),
    data(id, 'body'),
    headers(id, twice('etag', 'a ', 'b'), END_STREAM),
  ],
};

const http2Site = await startFrameSite((peer, { id, fields: { ':path': path = '' } }) => {
  const [status, fields] = headAt(path);
  const usual = [
    headers(id, [[':status', String(status)], ...fields]),
    data(id, status === 204 || status === 205 ? '' : 'body', END_STREAM),
  ];
  peer.send(...(ODD_FRAMES[decodeURIComponent(path.slice(1))]?.(id) ?? usual));
});
const http1Site = await listen(
  tls.createServer(identity, (socket) => {
    socket.once('data', (request) => {
      const [status, fields] = headAt(String(request).split(' ')[1]);
      const lines = fields.map(([name, value]) => `${name}:${value}\r\n`);
      socket.end(`HTTP/1.1 ${status} Odd\r\n${lines.join('')}Connection: close\r\n\r\nbody`, 'latin1');
    });
    socket.on('error', () => {});
  }),
);

async function fetched(page: typeof direct, authority: string, name: string, method: string) {
  if (page.url() !== `https://${authority}/`) await page.goto(`https://${authority}/`);
  return page.evaluate(
    async ({ path, method }) => {
      const response = await fetch(path, { method });
      const ofConnection = /^(connection|keep-alive|upgrade|content-length)$/;
      const seen = [...response.headers].filter(([each]) => !ofConnection.test(each));
      return {
        status: response.status,
        text: await response.text(),
        headers: seen.map(([each, value]) => [each, value.trim()]),
      };
    },
    { path: `/${encodeURIComponent(name)}`, method },
  );
}

describe.each([
  ['HTTP/2', http2Site, [...Object.keys(ODD_HEADS), ...Object.keys(ODD_FRAMES)]],
  ['HTTP/1.1', http1Site, Object.keys(ODD_HEADS)],
])('Chromium gets from a site on %s what it gets directly', (_protocol, { authority }, names) => {
  test.each(names)('%s', async (name) => {
    // A POST cannot be mended by asking again.
    const expected = await fetched(direct, authority, name, 'POST');
    expect(await fetched(proxied, authority, name, 'POST')).toEqual(expected);
  });
});

test('a page on HTTP/2 has eight event streams, a WebSocket and a further request, all at once', async () => {
  const site = await startOrigin(
    ({ url }, response) => {
      if (!url?.startsWith('/events')) return { headers: { 'Content-Type': 'text/html' }, body: 'ok' };
      response.writeHead(200, { 'Content-Type': 'text/event-stream' }).write('data: event\n\n');
      return undefined;
    },
    { tls: identity, protocol: 'HTTP/2' },
  );
  new WebSocketServer({ server: site.server }).on('connection', (socket) => socket.send('socket'));
  await proxied.goto(site.url);
  const seen = await proxied.evaluate(async () => {
    const first = (source: EventSource | WebSocket) =>
      new Promise((resolve) => {
        source.onmessage = ({ data }: MessageEvent) => resolve(data);
      });
    const events = await Promise.all(Array.from({ length: 8 }, (_, at) => first(new EventSource(`/events?${at}`))));
    const [navigation] = performance.getEntriesByType('navigation') as PerformanceNavigationTiming[];
    const further = [await first(new WebSocket(`wss://${location.host}/`)), await (await fetch('/next')).text()];
    return [navigation?.nextHopProtocol, ...new Set(events), ...further];
  });
  expect(seen).toEqual(['h2', 'event', 'socket', 'ok']);
});
