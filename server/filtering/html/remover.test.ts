import fc from 'fast-check';
import { expect, test } from 'vitest';
import type { Chain } from '../../../shared/page/procedure.ts';
import { ElementRemover } from './remover.ts';

const css = (selector: string): Chain => [['inside', selector]];
const withText = (selector: string, source: string): Chain => [...css(selector), ['has-text', [source, '']]];

function start(chains: Chain[], { charset = 'utf-8', maxHeld = 1000 } = {}) {
  const filters = chains.map((chain) => ({ chain, guard: (match: () => boolean) => match() }));
  const remover = new ElementRemover(filters, charset, maxHeld);
  return (piece: string, isLast = false) => remover.write(Buffer.from(piece, 'latin1'), isLast).toString('latin1');
}

// What is to be taken out stands between « and ».
test.each<[Chain, string]>([
  [withText('script', 'ad'), '<P  a=\xff>«<SCRIPT>if(a<b)ad("</p>")</ScRiPt \n>»<script>ok()</script>\r\n'],
  [withText('script', 'ad'), '<!-- <script>ad</script> --><textarea><script>ad</script></textarea><a b="<script>ad">'],
  [withText('script', '&amp;'), '«<script>&amp;</script>»<script>&</script>'],
  [withText('p', '^é & b$'), '«<p>\xc3\xa9 &amp; <b>b</b>»<p>next'],
  [withText('script', 'ad'), '<p>cut short«<script>ad»'],
  [css('meta[http-equiv="refresh"]'), '<noscript>«<meta HTTP-EQUIV=Refresh content=1>»</noscript><meta name=a>'],
  [css('a[href$="?a&b"].x'), '«<a class="y x" href="/?a&amp;b">1</a>»<a class=xy href="/?a&b">2</a>'],
  [css('html > head > script'), '<!doctype html>«<script></script>»<p><script></script>'],
  [css('table > tbody > tr > td.a'), '<table><tr>«<td class=a><div>1»<td>2</table>'],
  [css('li:nth-child(2n)'), '<ul><li>1«<li>2<ul><li>a</ul>»<li>3«<li>4»</ul>'],
  [css('li:last-child'), '<ul><li>1</li>«<li>2</li>»</ul><p>'],
  [css('b:first-of-type, i + u, i ~ s'), '<s></s><i></i>«<u></u><b></b>»<b></b><u></u>«<s></s>»'],
  [css('div.a'), '«<div class=a><div>1</div></span></div>»<div>2</div>'],
  [css('path'), '<svg>«<path/>»<g/></svg>'],
  [css('p:empty'), '«<p></p>»<p> </p>'],
  [css('div:has(> b) > i'), '<div>«<i></i>»<b></b></div><div><i></i><u><b></b></u></div>'],
  [css('i:has(+ b)'), '«<i></i>»<b></b><i></i>'],
  [css('html:not(:has(video)) > head > script'), '<html><head><script></script></head><body><video></video>'],
  [[...withText('b', 'Ad'), ['upward', 2]], '<hr>«<div><p><b>Ad</b></p></div>»<div><p><b>No</b></p></div>'],
  [[...css('b'), ['upward', '.x'], ['beside', ':scope+ i']], '<p class=x><b></b></p>«<i></i>»<i></i>'],
  [[...css('p'), ['has', withText('b', 'Ok'), false]], '<p><b>Ok</b></p>«<p><b>No</b></p>»'],
  [[...css('p'), ['min-text-length', 3]], '<p>12</p>«<p>123</p>»'],
  [[['either', [withText('b', '1'), withText('i', '2')]]], '«<b>1</b>»<b>2</b><i>1</i>«<i>2</i>»'],
])('%j takes its part out of %j', (chain, marked) => {
  const page = marked.replace(/[«»]/g, '');
  const expected = marked.replace(/«.*?»/gs, '');
  expect(start([chain])(page, true)).toBe(expected);
  const write = start([chain]);
  expect([...page].map((byte) => write(byte)).join('') + write('', true)).toBe(expected);
});

test("text is read in the page's charset", () => {
  expect(start([withText('p', 'да')], { charset: 'koi8-r' })('<p>\xc4\xc1</p>!', true)).toBe('!');
});

test('only a candidate is held back, and only until it ends', () => {
  const write = start([withText('script[async]', 'ad')]);
  expect(write('<html><body><script>ad(')).toBe('<html><body><script>ad(');
  expect(write(')</script>text<scr')).toBe(')</script>text');
  expect(write('ipt async>ok(')).toBe('');
  expect(write(')</script><p>more')).toBe('<script async>ok()</script><p>more');
});

test('a rule that climbs to the head holds back only the head', () => {
  const write = start([[...css('html > head > meta[name=a]'), ['upward', 1], ['inside', ':scope> script']]]);
  expect(write('<html><head><script></script>')).toBe('<html>');
  expect(write('<meta name=a></head><body>text')).toBe('<head><meta name=a></head><body>text');
});

test('a candidate over the limit passes, and later ones are still taken out', () => {
  const write = start([withText('script', 'ad')], { maxHeld: 30 });
  const long = `<script>${'ad'.repeat(20)}`;
  expect(write(long)).toBe(long);
  expect(write('</script><script>ad</script>!', true)).toBe('</script>!');
});

test('a rule that takes too much work lets the page through', () => {
  const page = `<p>${'<i></i>'.repeat(5000)}`;
  expect(start([css('b ~ * ~ *')])(page, true)).toBe(page);
});

test('the result is the same however the body is split, and only loses bytes', () => {
  const parts =
    `<script> </script> </script\n> <div> <div\tclass=a> </div> </div\tx> <p> </p> <b> </b> <li> <br/> <!-- -->
    <title> </title> <svg> <table> <tr> <td> <![CDATA[ ]]> <!x <? </ < > " ' = / & &amp; ad a d \xc3\xa9`.split(
      / +|\n +/,
    );
  const chains = [withText('script', 'ad'), css('div.a'), withText('p', 'é|&'), css('li:has(b)'), css('td + td')];
  const page = fc.array(fc.constantFrom(...parts), { maxLength: 30, size: 'max' }).map((chosen) => chosen.join(''));
  fc.assert(
    fc.property(page, fc.array(fc.nat(12), { maxLength: 60, size: 'max' }), (body, sizes) => {
      const whole = start(chains)(body, true);
      const write = start(chains);
      let rest = body;
      let pieced = '';
      for (const size of sizes) {
        pieced += write(rest.slice(0, size));
        rest = rest.slice(size);
      }
      expect(pieced + write(rest, true)).toBe(whole);
      expect([...body].reduce((at, byte) => (whole[at] === byte ? at + 1 : at), 0)).toBe(whole.length);
      expect(start([css('video')])(body, true)).toBe(body);
    }),
    { seed: 1, numRuns: 600 },
  );
});
