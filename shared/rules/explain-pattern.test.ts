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
  ['/ad\\d+', 'Paths that start with a match of the expression /ad\\d+ on any host'],
  ['TAG:^image', 'Requests with a tag that matches ^image'],
])('explains %s', (pattern, sentence) => {
  expect(explainPattern(pattern)).toBe(sentence);
});
