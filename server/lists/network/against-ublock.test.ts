import { isDeepStrictEqual } from 'node:util';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { type Asked, HEADERS_BY_TYPE, privetWith } from './test-support/privet-side.ts';
import { ublockWith } from './test-support/ublock-side.ts';

const words = (text: string) => text.trim().split(/\s+/);

const PATTERNS = words(String.raw`
  ||ads.test^ ||ads.test ||ads.test/ ||cdn.ads.test^ ||shop.co.uk^ ||ads.*/promo/ ||ads.test/promo/*.js| ||ads.test^*?x=
  |https://ads.test/ |http://*/promo/ /promo/* /promo/*/unit^ ^unit^ .js?x= /Promo/a. ||münze.test^ ||atđhe.test/promo/
  /\/promo\/[a-z]\.js/ /^https:\/\/[a-z]+\.test\/$/ ||ads.test:8080^ |wss://ads.test/ *`);
const TYPES = words(`script image stylesheet css font media object ping xmlhttprequest xhr websocket subdocument frame
  other document doc all ~script ~xhr ~image ~subdocument ~document inline-script inline-font`);
const PARTIES = words('third-party 3p ~third-party 1p first-party ~1p strict1p strict3p');
const PAGES = words(String.raw`domain=news.test from=news.test|shop.co.uk domain=~news.test domain=shop.*
  domain=news.test|~sport.news.test from=~shop.*|~ads.test domain=züri.test from=/^sport\./ domain=test
  domain=news.test,denyallow=cdn.ads.test|shop.co.uk`);
const TARGETS = words('to=ads.test to=~ads.test to=test|~cdn.ads.test to=shop.* to=münze.test');
const METHODS = words('method=get method=post|put method=~get method=~post|~head');
const RESPONSES = words(String.raw`header=via header=via:relay header=via:/^rel/ header=via:~relay ipaddress=10.1.2.3
  ipaddress=10.1.* ipaddress=/^192\.0\./ ipaddress=lan`);
const MODIFIERS = [
  ...words(`redirect=noopjs redirect=1x1.gif:5 redirect-rule=noop.txt:2 redirect-rule=noopframe:-1
    redirect-rule=none:9 removeparam removeparam=x removeparam=~x removeparam=/^utm_/ removeparam=/=a.b$/i
    permissions=camera=()|midi=() replace=/a/b/ replace=/c/d/g urlskip=?to uritransform=/promo/plain/`),
  "csp=script-src 'none'",
  'csp=img-src *',
];
const LIFTS = words('redirect-rule removeparam csp permissions replace urlskip generichide ghide shide elemhide');

const HOSTS =
  words(`ads.test cdn.ads.test bads.test ads.tester.test ads.test:8080 news.test sport.news.test shop.co.uk www.shop.co.uk
  xn--mnze-0ra.test xn--athe-1ua.test xn--zri-hoa.test`);
const PATHS = words(`/ /promo/a.js /promo/a.js?x=1 /Promo/b/unit?utm_id=7&x=2&y=a%20b /unit.png /a/unit/?y=1
  /out?to=https://else.test/`);

const URLS = ['http', 'https'].flatMap((scheme) =>
  HOSTS.flatMap((host) => PATHS.map((path) => `${scheme}://${host}${path}`)),
);

const asked: fc.Arbitrary<Asked> = fc.record({
  url: fc.constantFrom(...URLS),
  page: fc.constantFrom(...HOSTS).map((host) => `https://${host}/`),
  type: fc.constantFrom(...(Object.keys(HEADERS_BY_TYPE).filter((type) => type !== 'popup') as Asked['type'][])),
  method: fc.constantFrom('GET', 'POST', 'HEAD'),
  response: fc.record({
    headers: fc.constantFrom<Record<string, string>>({}, { Via: 'relay' }, { Via: 'cache' }),
    address: fc.constantFrom('10.1.2.3', '10.1.9.9', '192.0.2.1'),
  }),
});
const REQUESTS = fc.sample(asked, { seed: 14, numRuns: 400 });

/** Gives the number of requests on which the rules had an effect. */
function compare(rules: string[], requests: Asked[], { areCombined = false } = {}) {
  const [privet, ublock] = [privetWith(rules), ublockWith(rules)];
  const affected = requests.filter((request) => {
    if (areCombined && ublock.mayOverlookHost(request)) return false;
    // Privet makes all changes to a URL at once, where the extension redirects and is asked again.
    const [ours, theirs] = [privet, ublock]
      .map((side) => side.fateOf(request))
      .map((fate) => (areCombined ? { ...fate, address: fate.address && 'changed' } : fate));
    if (!isDeepStrictEqual(ours, theirs))
      expect(ours, `${JSON.stringify(request)}\n${rules.join('\n')}`).toEqual(theirs);
    return ours?.isBlocked || ours?.address || ours?.policies?.length || ours?.replacements;
  });
  return affected.length;
}

const ALONE = [...TYPES, ...PARTIES, ...PAGES, ...TARGETS, ...METHODS, ...RESPONSES, ...MODIFIERS, 'important', '_'];

test.each(ALONE)('$%s does what it does in uBlock Origin', (option) => {
  const blocked = option.startsWith('redirect-rule') ? ['/promo/*'] : [];
  expect(compare([`||test^$${option}`, `||uk^$${option}`, ...blocked], REQUESTS.slice(0, 200))).toBeGreaterThan(0);
});

test.each(PATTERNS)('%s matches what it matches in uBlock Origin', (pattern) => {
  const types = ['script', 'websocket', 'main_frame'] as const;
  const requests = URLS.flatMap((url) =>
    types.map((type) => ({ url, type, page: 'https://else.test/', method: 'GET' })),
  );
  expect(compare([pattern === '*' ? '*$3p' : pattern], requests)).toBeGreaterThan(0);
});

const sometimes = (choices: string[], freq: number) =>
  fc.oneof({ weight: freq, arbitrary: fc.constant('') }, { weight: 1, arbitrary: fc.constantFrom(...choices) });

const conditions = fc.tuple(
  sometimes(TYPES, 1),
  sometimes(TYPES, 5),
  sometimes(PARTIES, 3),
  sometimes(PAGES, 3),
  sometimes(TARGETS, 6),
  sometimes(METHODS, 6),
);
const effect = fc.oneof(
  fc.tuple(fc.constant(''), sometimes([...MODIFIERS, ...RESPONSES], 1), sometimes(['important'], 6)),
  fc.tuple(fc.constant('@@'), sometimes([...MODIFIERS, ...LIFTS], 1), fc.constant('')),
);
const rule = fc.tuple(fc.constantFrom(...PATTERNS), conditions, effect).map(([pattern, narrowing, [mark, ...does]]) => {
  const options = [...narrowing, ...does].filter(Boolean).join();
  return `${mark}${pattern}${options && '$'}${options}`;
});

// Privet lets `@@…$document` exempt all that the page loads, and chooses policies before it knows an address.
// The extension forgets the method when it asks about hiding.
const CANDIDATES = fc
  .sample(rule, { seed: 14, numRuns: 1500 })
  .filter((text) => !/^@@.*[$,]doc|method.*hide|(inline|all).*ipaddress/.test(text));

test('lists that combine options, exceptions and badfilter do what they do in uBlock Origin', () => {
  const [{ skipped }, { isTaken }] = [privetWith(CANDIDATES), ublockWith(CANDIDATES)];
  const taken = CANDIDATES.filter((_text, at) => isTaken[at] && !skipped[at]);
  const reasons = new Set(skipped.filter((reason, at) => reason && isTaken[at]));
  expect([...reasons].filter((reason) => !/exclude each other|does not go with that type/.test(`${reason}`))).toEqual(
    [],
  );
  let affected = 0;
  for (let round = 0; round < 60; round++) {
    const rules = taken.slice(round * 15, round * 15 + 15);
    const regrets = rules.slice(0, 2).map((text) => `${text}${/\$[\w~]/.test(text) ? ',' : '$'}badfilter`);
    const requests = REQUESTS.slice((round % 4) * 100, (round % 4) * 100 + 100);
    affected += compare([...rules, ...regrets], requests, { areCombined: true });
  }
  expect(affected).toBeGreaterThan(600);
});
