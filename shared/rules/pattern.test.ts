import { describe, expect, test } from 'vitest';
import { actionsFor, patternMatches, rulesOf, targetOf } from './test-support/rules.ts';

type Row = [pattern: string, matching: string[], others: string[]];

function checkRows(rows: Row[]) {
  test.each(rows)('%s', (pattern, matching, others) => {
    expect([...matching, ...others].filter((url) => patternMatches(pattern, url))).toEqual(matching);
  });
}

describe('the kinds of pattern that the 3.0.6 manual shows', () => {
  checkRows([
    ['/', ['a.test', 'x/y?z'], []],
    ['www.shop.test/', ['www.shop.test/any'], ['shop.test', 'a.www.shop.test']],
    ['www.shop.test', ['www.shop.test/any'], ['shop.test']],
    [
      'www.shop.test/start.html',
      ['www.shop.test/start.html', 'www.shop.test/start.html5'],
      ['www.shop.test/a/start.html'],
    ],
    ['/start.html', ['a.test/start.html', 'b.test/start.html'], ['a.test/']],
    ['start.html', [], ['a.test/start.html']],
    ['.shop.test', ['www.shop.test', 'a.b.shop.test', 'shop.test'], ['myshop.test', 'shop.test.other']],
    ['www.', ['www.shop.test', 'www'], ['a.www.test', 'wwww.test']],
    ['.shop.', ['www.shop.test', 'news.shop.de', 'www.shop.net/cgi/a.pl', 'shop'], ['myshop.test']],
    ['ad*.shop.test', ['adserver.shop.test', 'ads.shop.test'], ['myads.shop.test']],
    ['*ad*.shop.test', ['adserver.shop.test', 'myads.shop.test'], ['www.shop.test', 'a.ad.shop.test']],
    ['.?pic.test', ['www.ipic.test', 'photos.epic.test', 'a.b.c.upic.test'], ['pic.test', 'topic.test']],
    ['www[1-9a-ez].shop.c*', ['www1.shop.com', 'www4.shop.cc', 'wwwd.shop.cy', 'wwwz.shop.com'], ['wwww.shop.com']],
    ['shop.test/(?-i)CaMeL.*', ['shop.test/CaMeL1'], ['shop.test/camel1']],
    ['.shop.test/.*', ['shop.test', 'www.shop.test/a'], ['other.test']],
    ['.shop.test/.*/start.html', ['www.shop.test/a/start.html', 'shop.test/a/start_html'], ['shop.test/start.html']],
    ['.shop.test/(.*/)?start\\.html', ['shop.test/start.html', 'shop.test/a/b/start.htmlx'], ['shop.test/start_html']],
    [
      '.shop.test/(.*/)(ads|promos?|junk)',
      ['shop.test/a/promo', 'shop.test/a/adsl'],
      ['shop.test/ads', 'shop.test/a/b'],
    ],
    [
      '.shop.test/(.*/)(ads|junk)/.*\\.(jpe?g|png)$',
      ['shop.test/a/ads/b.jpeg'],
      ['shop.test/a/ads/b.png?x', 'shop.test/a/ads/b.js'],
    ],
    ['/.*\\.(gif|jpe?g|png|bmp|ico)$', ['a.test/b/c.ICO'], ['a.test/c.gifs']],
    ['media.shop.test/.*promos', ['media.shop.test/a/bigpromos/1'], ['shop.test/promos']],
    ['.shop.test/images/ads/', ['www.shop.test/images/ads/1'], ['shop.test/a/images/ads/']],
    ['shop.test/*.\\.css$', ['shop.test/a.css'], ['shop.test/main.css']],
    ['shop.test/junk.cgi?out=bin', ['shop.test/junk.cgout=bin'], ['shop.test/junk.cgi?out=bin']],
    ['.ad.*.clicks.test', ['ad.uk.clicks.test', 'x.ad.de.clicks.test'], ['ad.clicks.test']],
    ['.a[0-9].img.test/(?:(?!/i/).)*$', ['us.a1.img.test/b/c.gif'], ['us.a1.img.test/b/i/c.gif']],
    ['/.*count(er)?\\.(pl|cgi|php[34]?)', ['a.test/x/counter.php3', 'a.test/count.pl'], ['a.test/counts.pl']],
    ['/(?:.*/)?(pub|rekla(ma|me)|maino(s|nta)?)/', ['a.test/reklame/1', 'a.test/x/maino/'], ['a.test/xpub/']],
    ['.*ads.', ['ads.shop.test', 'downloads.forge.test', 'www.roads.test'], ['adsl.test']],
    ['adv[io]*.', ['advice.test', 'advocate.org'], ['advert.test']],
    ['ad[ud]*.', ['adult.test', 'add.test'], ['ads.test']],
    ['.edu', ['ads.school.edu'], ['edu.test']],
    ['/(.*/)?cvs', ['a.test/cvs', 'a.test/b/cvsweb'], ['a.test/mycvs']],
    ['/.*\\.sh$', ['a.test/run.sh'], ['a.test/run.shtml']],
    ['a', ['a/'], ['a.test']],
  ]);

  test('an exception to an exception: the last match wins', () => {
    const rules = rulesOf('{-block}\n/\n{+block}\n.*ads.\n{-block}\n.*loads.\n');
    expect(actionsFor(rules, 'ads.forge.test')).toEqual(['+block']);
    expect(actionsFor(rules, 'downloads.forge.test')).toEqual([]);
  });
});

describe("what Privoxy's patterns really do", () => {
  checkRows([
    ['*.a.test', ['x.a.test'], ['a.test', 'x.y.a.test']],
    ['*', ['intranet'], ['a.test']],
    ['.', ['a.test', 'b'], []],
    ['A.Test', ['a.TEST', 'a.test./x'], ['a.test.x']],
    ['*a?', ['aab'], ['aba']],
    [':80,443', ['a.test', 'https://a.test'], ['a.test:81']],
    ['a.test:1000-', ['a.test:1000', 'a.test:65535'], ['a.test:999']],
    ['a.test:-80/x', ['a.test/x'], ['a.test:81/x', 'a.test/y']],
    ['<::1>', ['[::1]:8080/'], ['[::2]/']],
    ['<2001:db8:*>:81/x', ['[2001:DB8::7]:81/x'], ['[2001:db8::7]/x']],
    ['192.168.*.*', ['192.168.0.1'], ['192.169.0.1']],
    ['/a\\?b=1$', ['x.test/A?B=1'], ['x.test/a']],
    ['/ads/', ['x.test/ads/../a'], ['x.test/%61ds/', 'x.test/b/../ads/']],
    ['/foo|bar', ['x.test/foo', 'x.test/y/bar'], ['x.test/y/foo']],
    ['/a:b', ['x.test/a:b'], []],
    ['PCRE-HOST-PATTERN:a{2}\\.test', ['aa.test', 'baa.test', 'aa.test./'], ['aa.test.x']],
    ['PCRE-HOST-PATTERN:^(x|y)\\.test:81/p', ['y.test:81/p'], ['xy.test:81/p', 'y.test/p']],
    ['a\\.test', [], ['a.test']],
    ['a.test:junk', [], ['a.test']],
    ['http://a.test', [], ['a.test']],
    ['10.0.0.0/8', [], ['10.0.0.1']],
  ]);
});

describe('tags', () => {
  const decide = (text: string, clientTags: string[] = []) => rulesOf(text).resolve(targetOf('a.test'), { clientTags });

  test('a tag section overrides a later URL section, and its pattern is unanchored and ignores case', () => {
    const decision = decide('{-block}\nTAG:friend\n{+block}\n/\n');
    decision.addTag('My FRIENDS');
    expect(decision.actions.has('block')).toBe(false);
    expect(decision.decidingRule('block')?.line).toBe(2);
  });

  test('a suppressed tag is not set', () => {
    const decision = decide('{+suppress-tag{x}}\n/\n{+block}\nTAG:^x$\n');
    decision.addTag('x');
    expect(decision.tags).toEqual([]);
    expect(decision.actions.has('block')).toBe(false);
  });

  test.each(['no-request-tag', 'no-response-tag'] as const)('%s applies where no tag matches', (kind) => {
    const blocksWith = (tag: string) => {
      const decision = decide(`{+block}\n${kind.toUpperCase()}:^pass$\n`);
      decision.addTag(tag);
      decision.applyAbsentTags(kind);
      return decision.actions.has('block');
    };
    expect([blocksWith('pass'), blocksWith('other')]).toEqual([false, true]);
  });

  test('a client tag ranks with URL patterns, by its place in the file', () => {
    expect(decide('{+block}\n/\n{-block}\nCLIENT-TAG:^go$\n', ['go']).actions.has('block')).toBe(false);
    expect(decide('{-block}\nCLIENT-TAG:^go$\n{+block}\n/\n', ['go']).actions.has('block')).toBe(true);
  });
});
