import { expect, test } from 'vitest';
import { privetWith } from '../network/test-support/privet-side.ts';

const FROM = { Referer: 'https://news.test/' };
const sent = (destination: string, mode: string) => ({
  ...FROM,
  'Sec-Fetch-Dest': destination,
  'Sec-Fetch-Mode': mode,
});
const REQUESTS = {
  'a form or beacon': ['POST', { ...sent('empty', 'no-cors'), Origin: 'https://news.test' }],
  'a ping': ['POST', { ...sent('empty', 'no-cors'), 'Ping-To': 'https://news.test/' }],
  'a request that tells no type': ['GET', { ...FROM, Accept: '*/*' }],
  'a script': ['GET', sent('script', 'no-cors')],
  'a page': ['GET', { ...sent('document', 'navigate'), 'Sec-Fetch-Site': 'cross-site', 'Sec-Fetch-User': '?1' }],
  'a page over plain HTTP': ['GET', { ...FROM, Accept: 'text/html' }],
  'a page through a service worker': ['GET', sent('empty', 'navigate')],
  'a page that a script opens': ['GET', { ...sent('document', 'navigate'), 'Sec-Fetch-Site': 'cross-site' }],
  'a preflight for PUT': ['OPTIONS', { ...sent('empty', 'cors'), 'Access-Control-Request-Method': 'PUT' }],
} as const;

test.each<[string, keyof typeof REQUESTS, boolean]>([
  ['$ping,third-party', 'a form or beacon', false],
  ['$xhr,third-party', 'a form or beacon', false],
  ['||two.test^$ping', 'a form or beacon', false],
  ['||two.test/adverts/$ping', 'a form or beacon', true],
  ['||two.test^$xhr', 'a form or beacon', true],
  ['$ping,xhr,third-party', 'a form or beacon', true],
  ['||two.test^ @@||two.test^$ping', 'a form or beacon', false],
  ['$ping,third-party', 'a ping', true],
  ['||two.test^$~script', 'a request that tells no type', false],
  ['||two.test^$~image', 'a request that tells no type', true],
  ['||two.test^ @@/adverts/*$script', 'a request that tells no type', false],
  ['/adverts/*$~xmlhttprequest', 'a script', true],
  ['/adverts/*$~xmlhttprequest', 'a page', false],
  ['/adverts/*', 'a page', false],
  ['/adverts/*', 'a page over plain HTTP', false],
  ['/adverts/*', 'a page through a service worker', false],
  ['/adverts/* ||two.test^$~third-party', 'a page', true],
  ['/adverts/*$doc', 'a page through a service worker', true],
  ['||two.test^$document,popup', 'a page', true],
  ['||two.test^$document,popup', 'a script', false],
  ['||two.test^$popup', 'a page', false],
  ['||two.test^$popup,3p,domain=news.test', 'a page that a script opens', true],
  ['||two.test^$popup @@/adverts/*$popup', 'a page that a script opens', false],
  ['||two.test^$popup @@/adverts/*$doc', 'a page that a script opens', false],
  ['||two.test^$method=put', 'a preflight for PUT', true],
  ['||two.test^$script,image ||two.test^$image,badfilter', 'a script', true],
  ['||two.test^$script,image ||two.test^$script,badfilter', 'a script', false],
  ['||two.test^$script ||two.test^$badfilter', 'a script', true],
  ['||two.test^$~image ||two.test^$badfilter', 'a script', true],
  ['||two.test^$3p ||two.test^$3p,script,badfilter', 'a script', true],
  ['*$script,domain=a.test|news.test *$script,domain=a.test,badfilter', 'a script', true],
  ['*$script,domain=a.test|news.test *$script,domain=news.test,badfilter', 'a script', false],
])('%s blocks %s: %s', (rules, kind, expected) => {
  const [method, headers] = REQUESTS[kind];
  const decision = privetWith(rules.split(' ')).decide('https://two.test/adverts/1', headers, method);
  expect(decision.actions.has('block')).toBe(expected);
});

test.each([
  ['||münze.test^$script', 'https://xn--mnze-0ra.test/', 'https://a.test/', true],
  ['||atđhe.test/pü/', 'https://xn--athe-1ua.test/p%C3%BC/', 'https://a.test/', true],
  ['|https://MÜNZE.test/', 'https://xn--mnze-0ra.test/', 'https://a.test/', true],
  ['/a.js$domain=züri.test', 'https://a.test/a.js', 'https://www.xn--zri-hoa.test/', true],
  ['||all.test^ @@||schön.all.test^', 'https://xn--schn-7qa.all.test/', 'https://a.test/', false],
])('%s blocks %s from %s: %s', (rules, url, page, expected) => {
  expect(privetWith(rules.split(' ')).fateOf({ url, page, type: 'script', method: 'GET' }).isBlocked).toBe(expected);
});

test.each([
  ['||a.test^$third-party', true],
  ['||a.test^$3p,script', false],
  ['||a.test/ads/$3p', false],
  ['||a.test^$3p,domain=news.test', false],
  ['*$3p', false],
  ['||a.test^$3p @@||b.test^ @@||other.a.test^ @@/ads.js$domain=news.test', true],
  ['||a.test^$3p @@||a.test/player.js$script,domain=news.test', false],
  ['||a.test^$3p @@||cdn.a.test^$generichide', false],
  ['||a.test^$3p @@|https://cdn.a.test/x', false],
  ['||a.test^$3p @@||cdn*.a.test/x', false],
  ['||a.test^$3p @@||a.*/x', false],
  ['||a.test^$3p @@.a.test/x', false],
  ['||a.test^$3p @@/^https:..cdn\\.a\\.test\\/\\d/', false],
  ['||a.test^$3p @@*$script,to=a.test', false],
])('with the switch on, %s blocks the tunnel to cdn.a.test: %s', (rules, expected) => {
  const { decide } = privetWith(rules.split(' '), { blocksTunnels: true });
  expect(decide('https://cdn.a.test/', {}, 'CONNECT', 'tunnel').actions.has('block')).toBe(expected);
});
