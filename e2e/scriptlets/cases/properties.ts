import { type Case, script } from '../stage.ts';

const external = (path: string, code: string) =>
  `<script nonce="own" src="${path}?${encodeURIComponent(code)}"></script>`;

export const PROPERTY_CASES: Case[] = [
  {
    rules: ['aopr, detector'],
    html: script('window.detector = 1; window.other = 2; ran.push("set", other); detector; ran.push("read")'),
    probe: 'return ran',
    gives: ['set', 2],
  },
  {
    rules: ['abort-on-property-read.js, app.ads.first', 'aopr, app.ads.second'],
    probe: `window.app = {}; app.ads = { first: 1, second: 2, third: 3 };
      return ['first', 'second', 'third'].map((name) => tried(() => app.ads[name]))`,
    gives: ['ReferenceError', 'ReferenceError', 3],
  },
  {
    rules: ['aopr, document.body.secret'],
    probe: 'return [document.body.tagName, tried(() => document.body.secret)]',
    gives: ['BODY', 'ReferenceError'],
  },
  {
    rules: ['aopw, popunder', 'aopw, document.onclick'],
    html: script('ran.push(typeof popunder); window.other = 1; window.popunder = 1; ran.push("written")'),
    probe: 'return [ran, other, tried(() => { document.onclick = () => {} })]',
    gives: [['undefined'], 1, 'ReferenceError'],
  },
  {
    rules: ['acs, document.createElement, /pop(up|under)/', 'acis, document.createElement, banner'],
    html: ['popunder', 'banner', 'story']
      .map((name) => script(`document.createElement('p'); ran.push('${name}')`))
      .join(''),
    probe: 'return ran',
    gives: ['story'],
  },
  {
    rules: ['acs, library.start, , /ads.js'],
    html:
      script('window.library = {}') +
      external('/ads.js', 'library; ran.push("ads")') +
      external('/app.js', 'library; ran.push("app")'),
    probe: 'return ran',
    gives: ['app'],
  },
  {
    rules: ['acs, Math, hidden'],
    html: ['hidden', 'open']
      .map((name) => `<script src="data:text/javascript;base64,${btoa(`Math; ran.push('${name}')`)}"></script>`)
      .join(''),
    probe: 'return ran',
    gives: ['open'],
    isLax: true,
  },
  {
    rules: ['acs, document.cookie, tracker'],
    html: script('document.cookie = "tracker=1"') + script('document.cookie = "a=1"; document.cookie = "b=2"'),
    probe: 'return document.cookie',
    gives: 'a=1; b=2',
  },
  {
    rules: ['aost, Math.random, inlineScript'],
    html: external('/app.js', 'ran.push(typeof Math.random())'),
    probe: 'return [ran, tried(() => Math.random())]',
    gives: [['number'], 'ReferenceError'],
  },
  {
    rules: ['aost, String.prototype.split, showAds', 'aost, late.value, !allowed'],
    probe: `function showAds() { return 'a b'.split(' ') }
      function allowed() { return late.value }
      window.late = { value: 7 };
      return [tried(showAds), 'a b'.split(' '), allowed(), tried(() => late.value)]`,
    gives: ['ReferenceError', ['a', 'b'], 7, 'ReferenceError'],
  },
  {
    rules: [String.raw`aost, btoa, /stackDepth:2\s/`],
    html: script('btoa; ran.push("shallow")') + script('(() => btoa)(); ran.push("deep")'),
    probe: 'return ran',
    gives: ['deep'],
  },
  {
    rules: ['set, canRunAds, true', 'set, config.ads.count, 0', 'set-constant, config.ads.list, emptyArr'],
    html: script('var canRunAds = false; var config = { title: "t" }; config.ads = { count: 3, list: [1], size: 2 }'),
    probe: 'config.ads.count = 4; return [canRunAds, config.title, config.ads]',
    gives: [true, 't', { count: 0, list: [], size: 2 }],
  },
  {
    rules: ['set, check, trueFunc', 'set, idle, noopFunc', 'set, fail, throwFunc'],
    probe: 'check = () => 0; return [check(), check.name, String(check), tried(idle), typeof new idle(), tried(fail)]',
    gives: [true, 'check', 'function check() { [native code] }', 'nothing', 'object', 'thrown'],
  },
  {
    rules: ['set, flag, false', 'trusted-set, firm, false'],
    probe: 'flag = firm = true; const kept = flag; flag = firm = "text"; return [kept, flag, firm]',
    gives: [false, 'text', false],
  },
  {
    rules: ['set, word, json:"x"', 'set, large, 40000', 'set, small, -5', "set, empty, ''", 'set, none, null'],
    probe: 'word = large = 1; return [typeof word, typeof large, small, empty, none]',
    gives: ['undefined', 'undefined', -5, '', null],
  },
  {
    rules: ['set, a, 1, as, function', 'set, b, 2, as, callback', 'set, c, 3, as, resolved', 'set, d, 4, as, rejected'],
    probe: 'return [a(), b()(), await c, await d.catch((reason) => -reason)]',
    gives: [1, 2, 3, -4],
  },
  {
    rules: ['set, ready, true, runAt, idle', 'set, Object.prototype.hasAds, false'],
    probe: `const early = typeof ready; const player = {}; player.hasAds = true; await loaded;
      return [early, ready, player.hasAds, Object.keys(player)]`,
    gives: ['undefined', true, false, []],
  },
  {
    rules: [
      `trusted-set-constant, user, 'json:{"plan": "gold", "ads": 0}'`,
      'trusted-set, navigator.platform, {"value": "Toy"}',
    ],
    probe: 'window.user = {}; return [user, navigator.platform, navigator.appName]',
    gives: [{ plan: 'gold', ads: 0 }, 'Toy', 'Netscape'],
  },
];
