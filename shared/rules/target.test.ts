import { expect, test } from 'vitest';
import { formatUrl, parseTypedUrl, parseUrl } from './target.ts';

test('a URL is cut up without being normalised', () => {
  expect(parseUrl('HTTP://me:pw@A.Test:81/a/../%41?')).toEqual({
    scheme: 'http',
    authority: 'A.Test:81',
    host: 'a.test',
    port: 81,
    path: '/a/../%41?',
  });
  expect(parseUrl('https://[::1]?x')).toMatchObject({ host: '::1', port: 443, path: '/?x' });
});

test.each(['ftp://a.test/', 'http:///x', 'http://a.test:0/', 'http://a.test:65536/', 'http://a b/', 'http://[::1/'])(
  '%s is no target',
  (url) => expect(parseUrl(url)).toBeUndefined(),
);

test.each([
  [' a.test/x#part ', 'http://a.test/x'],
  ['a.test/?to=https://b.test', 'http://a.test/?to=https://b.test'],
  ['https://bücher.test/ä b', 'https://xn--bcher-kva.test/%C3%A4%20b'],
])('typed as %j, a URL is read as a browser would send it', (typed, sent) => {
  const target = parseTypedUrl(typed);
  expect(target && formatUrl(target)).toBe(sent);
});
