import type { Case } from '../stage.ts';

const VAST = '<VAST><Ad id="1"/><Film break="5" id="2"/></VAST>';
const playlist = (...lines: string[]) => ['#EXTM3U', ...lines].join('\n');
const FILM = ['#EXTINF:4,', 'film.ts'];

/** Gives the body as fetch and XMLHttpRequest see it under one path, and as fetch sees it under another. */
function bothWays(path: string, body: string) {
  return `const body = ${JSON.stringify(body)};
    return [await fetched(echo('${path}', body)), (await sent(echo('${path}', body))).responseText, await fetched(echo('/other', body))]`;
}

export const REQUEST_CASES: Case[] = [
  {
    rules: ['no-fetch-if, /ads'],
    probe: `const { status, statusText, url } = await fetch('/ads?real');
      return [status, statusText, url, await fetched(new Request('/ads?real')), await fetched('/story?real')]`,
    gives: [200, 'OK', '/ads?real', '', 'real'],
  },
  {
    rules: ['no-fetch-if, method:POST url:!/keep body:/spy/, emptyObj, opaque'],
    probe: `const post = (url, body) => fetch(url, { method: 'POST', body });
      const faked = await post('/a', 'spy');
      return [faked.type, await faked.text(), await (await post('/keep', 'spy')).text(), await (await post('/a', 'ok')).text(), await fetched('/a?get')]`,
    gives: ['opaque', '{}', 'spy', 'ok', 'get'],
  },
  {
    rules: [
      'prevent-fetch, /long, length:70, {"ok": false}',
      'prevent-fetch, /own, my text',
      'trusted-prevent-fetch, /free, my text',
    ],
    probe: `const long = await fetch('/long');
      return [long.ok, long.headers.get('content-length'), (await long.text()).length, await fetched('/own?x'), await fetched('/free?x')]`,
    gives: [false, '70', 70, '', 'my text'],
  },
  {
    rules: ['no-fetch-if, /vast, war:noop-vast2.xml', 'no-xhr-if, /library, war:googlesyndication_adsbygoogle.js'],
    probe: `return [await fetched('/vast'), (await sent('/library')).response.includes('adsbygoogle')]`,
    gives: ['<VAST version="2.0"></VAST>\n', true],
  },
  {
    rules: ['no-xhr-if, /ads method:GET'],
    probe: `const xhr = new XMLHttpRequest();
      xhr.open('GET', '/ads?real');
      xhr.onreadystatechange = () => ran.push(xhr.readyState);
      await new Promise((done) => { xhr.onload = done; xhr.send() });
      return [ran, xhr.status, xhr.responseText, xhr.responseURL, (await sent('/ads?real', { method: 'POST' })).response, (await sent('/story?real')).response]`,
    gives: [[1, 2, 3, 4], 200, '', '/ads?real', 'real', 'real'],
  },
  {
    rules: ['no-xhr-if, /ads, true'],
    probe: `const xhr = new XMLHttpRequest();
      const ask = (url) => { xhr.open('GET', url, false); xhr.send(); return [xhr.readyState, xhr.response.length] };
      const typed = await Promise.all(['json', 'blob', 'document'].map((responseType) => sent('/ads', { responseType })));
      return [ask('/ads'), ask('/story?abc'), typed.map((each) => [String(each.response), each.getResponseHeader('Content-Type')])]`,
    gives: [
      [4, 10],
      [4, 3],
      [
        ['[object Object]', 'application/json'],
        ['[object Blob]', 'application/octet-stream'],
        ['[object HTMLDocument]', 'text/html'],
      ],
    ],
  },
  {
    rules: [`trusted-prevent-xhr, /ads, 'a, b'`],
    probe: `const xhr = await sent('/ads?real'); return [xhr.response, xhr.getAllResponseHeaders().includes('content-length: 4'), (await sent('/story?real')).response]`,
    gives: ['a, b', true, 'real'],
  },
  {
    rules: ['trusted-replace-fetch-response, /ad(\\d)/g, no$1, /feed, includes, list'],
    probe: `const response = await fetch('/feed?list-ad1-ad2');
      return [await response.text(), response.url.endsWith('ad2'), response.type, await fetched('/feed?ad1'), await fetched('/other?list-ad1')]`,
    gives: ['list-no1-no2', true, 'basic', 'ad1', 'list-ad1'],
  },
  {
    rules: ['trusted-replace-xhr-response, ad, no, /feed', 'trusted-replace-xhr-response, *, all, /whole'],
    probe: `const xhr = await sent('/feed?ad-ad');
      return [xhr.response, xhr.responseText, (await sent('/whole?ad')).response, (await sent('/other?ad')).response]`,
    gives: ['no-ad', 'no-ad', 'all', 'ad'],
  },
  {
    rules: ['xml-prune, VAST > Ad, , /vast'],
    probe: bothWays('/vast', VAST),
    gives: ['<VAST><Film break="5" id="2"/></VAST>', '<VAST><Film break="5" id="2"/></VAST>', VAST],
  },
  {
    rules: ['xml-prune, xpath(//*[name()="Film"]/@break), Ad, .xml'],
    probe: `const breakIn = async (body) => (await sent(echo('/a.xml', body))).responseXML.querySelector('Film').getAttribute('break');
      return [await breakIn('${VAST}'), await breakIn('<Film break="5"/>')]`,
    gives: [null, '5'],
  },
  {
    rules: ['m3u-prune, ads/*.ts, .m3u8'],
    probe: bothWays('/a.m3u8', playlist('#EXTINF:2,', 'ads/1.ts', '#EXT-X-DISCONTINUITY', ...FILM)),
    gives: [playlist(...FILM), playlist(...FILM), playlist('#EXTINF:2,', 'ads/1.ts', '#EXT-X-DISCONTINUITY', ...FILM)],
  },
  {
    rules: ['m3u-prune, /BREAK.*?#END/gm'],
    probe: `return fetched(echo('/a', ${JSON.stringify(playlist('#BREAK', 'a.ts', '#END', ...FILM, '#BREAK', '#END', ...FILM))}))`,
    gives: playlist(...FILM, ...FILM),
  },
];
