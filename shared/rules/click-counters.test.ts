import fc from 'fast-check';
import { expect, test } from 'vitest';
import { destinationOfCounter } from './click-counters.ts';
import { targetOf } from './test-support/rules.ts';

const DESTINATION = 'https://news.example/a+b?x=1&y=%20';

/** In a sample, URL stands for the encoded destination and RAW for the plain one. */
function skip(sample: string) {
  const url = sample.replace('RAW', DESTINATION).replaceAll('URL', encodeURIComponent(DESTINATION));
  return destinationOfCounter(targetOf(url.startsWith('/') ? `site.test${url}` : url));
}

const lines = (text: string) => text.trim().split(/\s+/);

test.each(
  lines(`
    www.google.com/url?sa=t&q=&url=URL&usg=AOv  www.google.co.uk/url?q=URL&sa=U  l.facebook.com/l.php?u=URL&h=AT0
    out.reddit.com/t3_abc?url=URL&token=AQA  www.youtube.com/redirect?redir_token=Q&q=URL  l.instagram.com/?u=URL&e=1
    steamcommunity.com/linkfilter/?u=URL  www.awin1.com/cread.php?awinmid=1&ued=URL  link.forum.test/?target=URL
    /click?url=URL  /click?id=7&to=URL&pos=2  /out?u=URL  /out.php?link=URL  /redirect?target=URL  /redir?dest=URL
    /r?u=URL  /go?to=URL  /away.php?to=URL  /track?redirect=URL  /link?href=URL  /goto?url=URL  /exit?url=URL
    /url?q=URL  /track/click?redirect_url=URL  /click/8f3a/17?url=URL  /en/external-link/?url=URL  /jump?URL
    /cgi-bin/click-tracker.cgi?target=URL  /LinkClick.aspx?link=URL  /out?RAW  /out/RAW  /go/42/RAW  /r/URL/1/abc
    /click/spring-sale?url=URL  /out/partner/RAW
    /out?url=URL&from=https%3A%2F%2Fsite.test%2F  /click?url=URL&utm_source=mail  127.0.0.1:8000/out?url=URL
  `),
)('%s is a counter', (sample) => {
  expect(skip(sample)).toBe(DESTINATION);
});

test.each([
  ['/click?url=http%3a//www.example.net/', 'http://www.example.net/'],
  ['/click?url=http://a.test/p&id=1', 'http://a.test/p'],
  ['/click?id=1&url=http://a.test/p?x=1', 'http://a.test/p?x=1'],
  ['/click?url=https%253A%252F%252Fa.test%252F', 'https://a.test/'],
  [
    '/out?url=https%3A%2F%2Fweb.archive.org%2Fweb%2F1%2Fhttp%3A%2F%2Fa.test',
    'https://web.archive.org/web/1/http://a.test',
  ],
  ['127.0.0.1:8000/out?url=http://127.0.0.1:8001/', 'http://127.0.0.1:8001/'],
  ['one.github.io/out?url=https://two.github.io/', 'https://two.github.io/'],
])('%s leads to %s', (sample, destination) => {
  expect(skip(sample)).toBe(destination);
});

test.each(
  Object.entries({
    login: `/callback?code=c&state=s&iss=URL  /oauth2callback?code=c&scope=email%20URL  /redirect?code=c&state=s&url=URL
      /authorize?client_id=1&redirect_uri=URL  /auth/redirect?url=URL  /sso/go?to=URL  /logout?redirect=URL
      /sign-out?url=URL  /sign/out?url=URL  /redirect?SAMLRequest=x&RelayState=URL  /redirect?url=URL&token=abc
      /go?url=https%3A%2F%2Fid.test%2Fa%3Fclient_id%3D1  /cas/login?service=URL`,
    'return address': `/cart/add?return=URL  /go?next=URL  /exit?return_to=URL  /link?url=URL&success_url=/done
      /redirect?url=https://www.site.test/home  /?redirect=URL  /consent?continue=URL  /checkout/redirect?url=URL`,
    search: '/search?q=URL  /?q=URL  /go?q=URL  /results?url=URL  www.google.com/search?q=URL  /link?query=URL',
    'share link': `/share?url=URL  /sharer.php?u=URL  /r/news/submit?url=URL  /intent/tweet?url=URL  /share/link?url=URL
      /pin/create/button/?url=URL&media=URL  /submitlink?u=URL  /link/add?url=URL  /r/news?url=URL`,
    archive: '/web/2020/RAW  /newest/RAW  /save/RAW  /cache?url=URL  r.reader.test/RAW  /RAW  /wiki/RAW',
    'image proxy': '/_next/image?url=URL&w=64  /unsafe/300x200/RAW  /proxy?url=URL  /r?url=URL&w=300  /img/r/RAW',
    tool: '/api/link?url=URL  /api/bookmarks?url=URL  /oembed?url=URL  /translate?u=URL  /link/preview?url=URL /click/stats?url=URL',
    'mere likeness': `/layout?url=URL  /google?url=URL  /about?link=URL  /out?url=/page  /out?url=javascript:alert(1)
      /out?url=http://  /out?url=URL&to=URL  /out?url=http://a.test/?x=1&y=2  /track?order=1&image=URL`,
  }).flatMap(([kind, samples]) => lines(samples).map((sample) => [sample, kind])),
)('%s is left alone: %s', (sample) => {
  expect(skip(sample)).toBeUndefined();
});

test('any encoded URL comes out as it went in', () => {
  const paths = fc.stringMatching(/^[!-~]{0,40}$/);
  const property = fc.property(paths, (path) => {
    const destination = `https://news.example/${path}`;
    expect(destinationOfCounter(targetOf(`site.test/out?url=${encodeURIComponent(destination)}&n=1`))).toBe(
      destination,
    );
  });
  fc.assert(property, { seed: 13 });
});
