import { expect, test } from 'vitest';
import { explainPattern } from './explain-pattern.ts';

test.each([
  ['/', 'Every address'],
  ['.a.test', 'Everything on a.test and its subdomains'],
  ['a.test:80,443', 'Everything on a.test, but not its subdomains, on port 80 or 443'],
  ['.ads.', 'Everything on hosts with “ads” as a part of their name'],
  ['ad*.', 'Everything on hosts whose name starts with something like “ad*.”'],
  ['.a.test/x\\.js', 'Paths that start with /x.js on a.test and its subdomains'],
  ['/x$', 'Just the path /x on any host'],
  ['/.*\\.gif$', 'Paths that end in .gif on any host'],
  ['/.*banner', 'Paths that contain banner on any host'],
  ['/ad\\d+', 'Certain paths on any host'],
  ['/banner(\\?|$)', 'Just the path /banner on any host'],
  ['/price\\$', 'Paths that start with /price$ on any host'],
  ['/(ddm/)?activity', 'Paths that start with /activity or /ddm/activity on any host'],
  ['/[^?]*\\.(m?js|css)($|\\?)', 'Paths that end in .js, .mjs or .css on any host'],
  ['/([^?]*/)?(pixel|beacon)/', 'Paths that contain /pixel/ or /beacon/ on any host'],
  ['TAG:^image', 'Requests with a tag that starts with image'],
  ['CLIENT-TAG:^tor$', 'Requests from a client that has switched on the tag tor'],
  ['NO-REQUEST-TAG:^a.+b', 'Requests whose headers did not give a certain tag'],
])('explains %s', (pattern, sentence) => {
  expect(explainPattern(pattern)).toBe(sentence);
});
