import { describe, expect, it } from 'vitest';
import { filterBody, runFilter } from './test-support/shipped.ts';

describe.each([
  {
    kind: 'server-header-filter',
    name: 'html-to-xml',
    changes: [
      ['Content-Type: text/html', 'Content-Type: application/xhtml+xml'],
      ['content-type:text/html; charset=utf-8', 'content-type:application/xhtml+xml; charset=utf-8'],
    ],
    keeps: ['Content-Type: text/plain', 'X-Content-Type: text/html'],
  },
  {
    kind: 'server-header-filter',
    name: 'xml-to-html',
    changes: [
      ['Content-Type: application/xhtml+xml; charset=utf-8', 'Content-Type: text/html; charset=utf-8'],
      ['Content-Type: text/xml', 'Content-Type: text/html'],
    ],
    keeps: ['Content-Type: image/svg+xml', 'Content-Type: application/xml-dtd'],
  },
  {
    kind: 'client-header-filter',
    name: 'hide-tor-exit-notation',
    changes: [
      ['Host: www.a.test.relay.exit', 'Host: www.a.test'],
      ['Host: a.test.relay.exit:8080', 'Host: a.test:8080'],
      ['Referer: http://a.test.relay.exit/b?c', 'Referer: http://a.test/b?c'],
    ],
    keeps: ['Host: www.a.exit.test', 'Referer: http://a.test/b.c.exit', 'GET http://a.test.relay.exit/ HTTP/1.1'],
  },
] as const)('$name', ({ kind, name, changes, keeps }) => {
  it.each([kind, 'filter'] as const)('as a %s changes its header and no other', (form) => {
    for (const [input, output] of changes) expect(runFilter(form, name, input).text).toBe(output);
    for (const input of keeps) expect(runFilter(form, name, input).text).toBe(input);
  });

  it('leaves a body alone that quotes the header', () => {
    for (const [header] of changes) {
      for (const body of [`${header}\n`, `${header}\r\n\r\nText`, `<pre>\n${header}`]) {
        expect(filterBody(name, body)).toBe(body);
      }
    }
  });
});

describe('the taggers', () => {
  const post = [
    'POST http://a.test/b?c=d HTTP/1.1',
    'Host: a.test',
    'user-agent: Browser/1.0 like HTTP/1.1',
    'Referer: http://b.test/',
    'Accept: text/html,image/avif,*/*',
    'If-Range: "1"',
  ];
  const get = (header: string) => ['GET /a HTTP/1.0', header];

  function tagsOf(name: string, lines: string[], kind: Parameters<typeof runFilter>[0] = 'client-header-tagger') {
    const results = lines.map((line) => runFilter(kind, name, line));
    return results.filter(({ matched }) => matched).map(({ text }) => text);
  }

  it.each([
    ['image-requests', get('Accept: image/avif,image/webp,*/*'), 'IMAGE-REQUEST'],
    ['css-requests', get('Accept: text/css,*/*;q=0.1'), 'CSS-REQUEST'],
    ['range-requests', get('Range: bytes=0-9'), 'RANGE-REQUEST'],
    ['client-ip-address', post, 'IP-ADDRESS: 192.0.2.7'],
    ['listen-address', post, 'LISTEN-ADDRESS: 127.0.0.1:8118'],
    ['http-method', post, 'POST'],
    ['allow-post', post, 'ALLOWED-POST'],
    ['complete-url', post, 'http://a.test/b?c=d'],
    ['user-agent', post, 'User-Agent: Browser/1.0 like HTTP/1.1'],
    ['referer', post, 'Referer: http://b.test/'],
  ])('%s makes one tag', (name, lines, tag) => {
    expect(tagsOf(name, lines)).toEqual([tag]);
  });

  it.each([
    ['image-requests', post],
    ['css-requests', post],
    ['range-requests', post],
    ['allow-post', get('X-Method: POST / HTTP/1.1')],
    ['user-agent', get('X-User-Agent: a')],
    ['referer', get('Referrer-Policy: origin')],
  ])('%s passes over other requests', (name, lines) => {
    expect(tagsOf(name, lines)).toEqual([]);
  });

  it('content-type tags a response with its bare media type', () => {
    const response = ['HTTP/1.1 200 OK', 'Content-Type: text/html; charset=utf-8', 'X-Content-Type-Options: nosniff'];
    expect(tagsOf('content-type', response, 'server-header-tagger')).toEqual(['text/html']);
  });
});
