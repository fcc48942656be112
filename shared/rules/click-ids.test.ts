import fc from 'fast-check';
import { expect, test } from 'vitest';
import { withoutClickIds } from './click-ids.ts';
import { targetOf } from './test-support/rules.ts';

const SITE = 'http://Site.test:81';
const strip = (path: string) => withoutClickIds(targetOf(SITE + path))?.slice(SITE.length);

test.each([
  ['/a?utm_source=x&utm_medium=y', '/a'],
  ['/a?id=1&fbclid=x&q=a+b%2fc', '/a?id=1&q=a+b%2fc'],
  ['/a?GCLID=1&b&&c=', '/a?b&&c='],
  ['/a?utm%5Fsource=x&msclkid&b=?', '/a?b=?'],
  ['/login?utm_campaign=x&code=SAVE10', '/login?code=SAVE10'],
])('%s becomes %s', (path, expected) => {
  expect(strip(path)).toBe(expected);
});

test.each([
  '/a',
  '/a?',
  '/utm_source=x?q=utm_source&utm=1&xgclid=1&gclid2=1&ref=a',
  '/a?next=%2Fb%3Futm_source%3Dx%26gclid%3D1',
  '/file?utm_source=x&X-Amz-Signature=ab',
  '/file?utm_source=x&expires=1&sig=ab',
  '/authorize?client_id=1&utm_source=x',
  '/back?code=c&state=s&gclid=1',
  '/unsubscribe?mkt_tok=1',
])('%s stays', (path) => {
  expect(strip(path)).toBeUndefined();
});

test('identifiers go wherever they stand, and all else stays in its order', () => {
  const own = fc.stringMatching(/^p\d(=[!-%'-~]{0,8})?$/);
  const identifier = fc.constantFrom('utm_term=a', 'gbraid=', 'wbraid=1', 'mc_eid=2', 'yclid=3', 'igshid=4', 'ttclid');
  const property = fc.property(fc.array(fc.oneof(own, identifier)), (parameters) => {
    const kept = parameters.filter((each) => each.startsWith('p'));
    const expected = kept.length === 0 ? '/a' : `/a?${kept.join('&')}`;
    expect(strip(`/a?${[...parameters, 'twclid=5'].join('&')}`)).toBe(expected);
  });
  fc.assert(property, { seed: 13 });
});
