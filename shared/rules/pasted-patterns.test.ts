import fc from 'fast-check';
import { expect, test } from 'vitest';
import { matchesUrl, toSubject } from './match.ts';
import { patternsForUrl, patternsIn } from './pasted-patterns.ts';
import { parseUrlPattern } from './pattern.ts';
import { unguarded } from './regex-guard.ts';
import { parseTypedUrl } from './target.ts';

test('offers patterns for a URL, from the address to the site', () => {
  expect(patternsForUrl('https://me:pw@WWW.Shop.test:8443/a.b?c=(1)#top').map(({ pattern }) => pattern)).toEqual([
    'www.shop.test:8443/a\\.b\\?c=\\(1\\)',
    'www.shop.test:8443/a\\.b',
    'www.shop.test:8443',
    '.shop.test',
  ]);
});

test('every pattern offered for a URL matches it', () => {
  const urls = fc.webUrl({ withQueryParameters: true, authoritySettings: { withIPv4: true, withIPv6: true } });
  fc.assert(
    fc.property(urls, (url) => {
      const target = parseTypedUrl(url);
      if (!target) throw new Error(`cannot read ${url}`);
      const choices = patternsForUrl(url);
      expect(choices).not.toEqual([]);
      for (const { pattern } of choices) {
        expect(matchesUrl(parseUrlPattern(pattern), toSubject(target, unguarded), { file: '', line: 0 })).toBe(true);
      }
    }),
    { seed: 4 },
  );
});

test('reads a pasted mix of patterns, URLs and hosts-file lines', () => {
  const pasted = '# ads\r\n.a.test # why\n\nhttp://[::1]:81/\n0.0.0.0 b.test c.test\n.a.test\nhttp://bücher.test/';
  expect(patternsIn(pasted)).toEqual(['.a.test', '<::1>:81', 'b.test', 'c.test', 'xn--bcher-kva.test']);
});
