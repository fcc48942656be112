import { expect, test } from 'vitest';
import { LiveLog } from './live-log.ts';
import { csvCell } from './log-export.ts';
import type { LoggedRequest } from './logged-request.ts';
import { pack, unpack } from './packed-request.ts';
import { withoutQuotedSecrets, withoutSecrets } from './secrets.ts';

const ENTRY: LoggedRequest = {
  id: 1,
  startedAt: 2,
  milliseconds: 3,
  client: { host: '::1', listener: { host: '::1', port: 8118 } },
  identity: '10.0.0.1',
  kind: 'plain',
  method: 'GET',
  clientProtocol: 'HTTP/2',
  siteProtocol: 'HTTP/1.1',
  target: { scheme: 'http', authority: 'A.test:81', host: 'a.test', port: 81, path: '/?q' },
  headers: [
    ['Empty', ''],
    ['Host', 'A.test:81'],
  ],
  requestEdits: { removed: [], added: [['DNT', '1']] },
  responseEdits: { removed: [['ETag', '']], added: [] },
  verdict: 'failed',
  reason: 'why',
  rule: { file: 'f', line: 4, text: '/' },
  refusedCertificate: true,
  refusedPort: undefined,
  inspectionTrouble: undefined,
  pageRules: undefined,
  isEnabled: true,
  isForced: false,
  status: 502,
  bytesSent: 5,
  filterHits: [{ name: 'f', hits: 6 }],
};

test('a request comes out of the log as it went in, and a header that is not valid disturbs no other', () => {
  expect(unpack(pack(ENTRY))).toEqual(ENTRY);
  const broken = unpack(pack({ ...ENTRY, requestEdits: { removed: [], added: [['', 'a\n\nb']] } }));
  expect(broken).toEqual({ ...ENTRY, requestEdits: { removed: [], added: [['?', 'a  b']] } });
});

function idsKept(count: number, headerValue: string) {
  const log = new LiveLog();
  for (let id = 1; id <= count; id++) log.add(pack({ ...ENTRY, id, headers: [['X', headerValue]] }));
  return log.list().map(({ id }) => id);
}

test('the live log keeps the newest requests in order, and fewer of them where they are huge', () => {
  expect(idsKept(12_000, '')).toEqual(Array.from({ length: 5000 }, (_, index) => 7001 + index));
  expect(idsKept(100, 'x'.repeat(2 ** 20))).toEqual([90, 91, 92, 93, 94, 95, 96, 97, 98, 99, 100]);
});

test.each(['Cookie', 'COOKIE2', 'set-cookie', 'Authorization', 'PROXY-AUTHORIZATION'])('%s loses its value', (name) => {
  expect(withoutSecrets([[name, 'secret']])).toEqual([[name, '(hidden)']]);
  expect(withoutQuotedSecrets(`The header "${name}: a\nsecret" cannot be sent.`)).not.toContain('secret');
});

test.each([
  ['=1+1', `"'=1+1"`],
  [' @SUM(A1)', `"' @SUM(A1)"`],
  ['\t-2', `"\t'-2"`],
  ['http://a/;+cmd,"x"', `"http://a/;'+cmd,""x"""`],
  [403, '403'],
])('a spreadsheet reads %j as text', (value, cell) => {
  expect(csvCell(value)).toBe(cell);
});
