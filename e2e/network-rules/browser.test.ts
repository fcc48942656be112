import type { Page } from 'playwright-core';
import { beforeAll, expect, test } from 'vitest';
import { STAND_IN_NAMES } from '../../server/lists/network/stand-in-names.ts';
import { openBrowser } from '../support/browser.ts';
import { siteTls, startInspecting } from '../support/inspected.ts';
import { type Origin, startOrigin } from '../support/origins.ts';

const LIST = [
  '! Title: Own',
  ...STAND_IN_NAMES.map((name) => `/stand-in/${name}|$redirect=${name}`),
  '$ping,third-party',
  '/adverts/*$~xmlhttprequest',
  '/api?$removeparam=uid',
  "/policy$csp=script-src 'self'",
  '127.0.0.1##+js(aopr, trapped)',
].join('\n');

let site: Origin;
/** The same server as another site. */
let other: string;
let page: Page;

beforeAll(async () => {
  const headers = { 'Content-Type': 'text/html', 'Access-Control-Allow-Origin': '*' };
  const body =
    '<!doctype html><title>Open</title><script>window.ranInline = true</script><ins class="adsbygoogle"></ins>';
  site = await startOrigin(() => ({ headers, body }), { tls: await siteTls() });
  other = `https://localhost:${site.port}`;
  const privet = await startInspecting({
    config: 'blocklist a.txt',
    actions: '{+ignore-certificate-errors}\nlocalhost',
    files: { 'a.txt': LIST },
  });
  ({ page } = await openBrowser({ proxyPort: privet.port, ignoreHTTPSErrors: true }));
  await page.goto(site.url);
});

/** Runs code in the page. It may `load` a stand-in from another site, and ends by calling `done`. */
function run(code: string) {
  return page.evaluate(`new Promise(async (done, fail) => {
    const urlOf = (name) => '${other}/stand-in/' + name;
    const load = (name, tag = 'script', event = 'onload') => new Promise((loaded) => {
      const element = Object.assign(document.createElement(tag), { src: urlOf(name) });
      document.body.append(Object.assign(element, { [event]: () => loaded(element), onerror: () => fail(name) }));
      element.play?.().catch(fail);
    });
    try { ${code} } catch (error) { fail(error) }
  })`);
}

test('every stand-in can be fetched from another site, with credentials and a preflight', async () => {
  const types = await run(`const options = { method: 'PUT', credentials: 'include', headers: { 'X-Own': '1' } };
    const answers = await Promise.all(${JSON.stringify(STAND_IN_NAMES)}.map((name) => fetch(urlOf(name), options)));
    done(answers.map((answer) => answer.ok && answer.headers.get('content-type')))`);
  const expected = STAND_IN_NAMES.map((name) => (name.endsWith('.js') ? 'text/javascript' : expect.any(String)));
  expect(types).toEqual(expected);
  expect(site.requests.filter(({ url }) => url?.includes('stand-in'))).toEqual([]);
});

test.each<[string, string, unknown]>([
  [
    'images',
    `const images = await Promise.all(['1x1.gif', '2x2.png', '3x2.png', '32x32.png'].map((name) => load(name, 'img')));
     done(images.map((image) => image.naturalWidth + 'x' + image.naturalHeight))`,
    ['1x1', '2x2', '3x2', '32x32'],
  ],
  [
    'media, which play to their end',
    `const names = ['noop-0.1s.mp3', 'noop-0.5s.mp3', 'noop-1s.mp4'];
     const media = await Promise.all(names.map((name) => load(name, 'video', 'onended')));
     done(media.map((each) => [each.duration.toFixed(1), each.videoWidth]))`,
    [
      ['0.1', 0],
      ['0.5', 0],
      ['1.0', 16],
    ],
  ],
  [
    'data',
    `const rootOf = async (name) =>
       new DOMParser().parseFromString(await (await fetch(urlOf(name))).text(), 'text/xml').firstChild.localName;
     await Promise.all([load('noop.html', 'iframe'), load('noop.js'), load('empty')]);
     done([await (await fetch(urlOf('noop.json'))).json(), await rootOf('noop-vast3.xml'), await rootOf('noop-vmap1.xml')])`,
    [{}, 'VAST', 'VMAP'],
  ],
  [
    'analytics.js and gtag.js',
    `const called = (use) => new Promise((resolve) => use(() => resolve(true)));
     const queued = called((hitCallback) => (window.ga = { q: [['send', 'pageview', { hitCallback }]] }));
     const shown = called((end) => (window.dataLayer = Object.assign([], { hide: { end } })));
     function gtag() { dataLayer.push(arguments) }
     await load('google-analytics_analytics.js');
     done(await Promise.all([queued, shown, called(ga), called((eventCallback) => dataLayer.push({ eventCallback })),
       called((event_callback) => gtag('event', 'buy', { event_callback })), ga.loaded]))`,
    Array(6).fill(true),
  ],
  [
    'ga.js',
    `let ran = 0;
     window._gaq = [['_trackPageview'], () => ran++];
     await load('google-analytics_ga.js');
     _gaq.push(['_set', 'hitCallback', () => ran++], ['_link', '#followed']);
     done([ran, location.hash, _gat._getTracker('id')._getLinkerUrl('/a')])`,
    [2, '#followed', '/a'],
  ],
  [
    'Google Publisher Tag',
    `window.googletag = { cmd: [() => googletag.defineSlot('/1/top', [728, 90], 'top')
       .defineSizeMapping(googletag.sizeMapping().addSize([0, 0], []).build())
       .addService(googletag.pubads()).setTargeting('k', 'v')] };
     await load('googletagservices_gpt.js');
     googletag.cmd.push(() => {
       googletag.pubads().addEventListener('slotRenderEnded', ({ slot, isEmpty }) =>
         done([slot.getAdUnitPath(), slot.getTargeting('k'), isEmpty, googletag.apiReady]));
       googletag.enableServices();
       googletag.display('top');
     })`,
    ['/1/top', ['v'], true, true],
  ],
  [
    'AdSense',
    `await load('googlesyndication_adsbygoogle.js');
     const place = document.querySelector('ins');
     adsbygoogle.push({ adBreakDone: () => done([adsbygoogle.loaded, place.dataset.adsbygoogleStatus, place.children.length]) })`,
    [true, 'done', 1],
  ],
  [
    'the IMA SDK',
    `await load('google-ima.js');
     const { ima } = google;
     ima.settings.setVpaidMode(ima.ImaSdkSettings.VpaidMode.ENABLED);
     const container = new ima.AdDisplayContainer(document.body);
     const loader = new ima.AdsLoader(container);
     container.initialize();
     loader.addEventListener(ima.AdsManagerLoadedEvent.Type.ADS_MANAGER_LOADED, (event) => {
       const manager = event.getAdsManager({}, new ima.AdsRenderingSettings());
       const { STARTED, CONTENT_RESUME_REQUESTED, ALL_ADS_COMPLETED } = ima.AdEvent.Type;
       manager.addEventListener([STARTED, CONTENT_RESUME_REQUESTED], function ({ type }) { this.push(type) }, false, seen);
       manager.addEventListener(ALL_ADS_COMPLETED, () => done(seen));
       manager.init(640, 360, ima.ViewMode.NORMAL);
       manager.start();
     });
     const seen = [];
     loader.requestAds(new ima.AdsRequest())`,
    ['start', 'contentResumeRequested'],
  ],
  [
    "Amazon's libraries",
    `const bids = new Promise((resolve) => (window.apstag = { _Q: [['f', [{}, resolve]]] }));
     await Promise.all([load('amazon_apstag.js'), load('amazon_ads.js')]);
     amznads.getAdsCallback('id', async () => done([await bids, amznads.hasAds()]))`,
    [[], false],
  ],
  [
    'FingerprintJS',
    `await Promise.all([load('fingerprint2.js'), load('fingerprint3.js')]);
     const { visitorId } = await (await FingerprintJS.load()).get();
     Fingerprint2.get((parts) => done([parts, visitorId.length, Fingerprint2.x64hash128('', 31).length]))`,
    [[], 32, 32],
  ],
  [
    'small libraries and baits',
    `const names = 'chartbeat scorecardresearch_beacon outbrain-widget google-analytics_cx_api hd-main prebid-ads nobab2';
     await Promise.all([...names.split(' '), 'doubleclick_instream_ad_status'].map((name) => load(name + '.js')));
     pSUPERFLY.virtualPage(), COMSCORE.beacon({}), OBR.extern.researchWidget(), L.anything();
     done([cxApi.chooseVariation(), canRunAds, google_ad_status])`,
    [0, true, 1],
  ],
])('the stand-ins for %s keep a page working', async (_name, code, expected) => {
  expect(await run(code)).toEqual(expected);
});

test('a form that fetch sends without CORS arrives, and a ping does not', async () => {
  await run(`const link = Object.assign(document.createElement('a'), { href: '#a', ping: '${other}/pinged' });
    document.body.appendChild(link).click();
    done(await fetch('${other}/form', { method: 'POST', mode: 'no-cors', body: 'name=a' }).then(() => {}))`);
  const posted = site.requests.filter(({ method }) => method === 'POST');
  expect(posted.map(({ url, body }) => `${url} ${body}`)).toEqual(['/form name=a']);
});

test('a fetch to another site loses a parameter and still gets its answer', async () => {
  expect(await run(`done((await fetch('${other}/api?uid=7&q=1')).ok)`)).toBe(true);
  expect(site.requests.map(({ url }) => url)).toContain('/api?q=1');
});

test('a path rule blocks a frame, but not the page that a person opens', async () => {
  const framed = page.waitForResponse(/adverts/);
  await run(`done(document.body.append(Object.assign(document.createElement('iframe'), { src: '/adverts/1' })))`);
  expect((await framed).status()).toBe(403);
  expect((await page.goto(`${site.url}/adverts/1`))?.status()).toBe(200);
});

test("a list's policy stops the page's inline script, but not Privet's own", async () => {
  await page.goto(`${site.url}/policy`);
  expect(await page.evaluate("[window.ranInline, Object.hasOwn(window, 'trapped')]")).toEqual([undefined, true]);
});
