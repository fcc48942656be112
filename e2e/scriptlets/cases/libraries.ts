import type { Case } from '../stage.ts';

/** Each stand-in, and something that it provides. */
const STAND_INS = {
  amazon_ads: 'amznads',
  amazon_apstag: 'apstag',
  chartbeat: 'pSUPERFLY',
  doubleclick_instream_ad_status: 'google_ad_status',
  fingerprint2: 'Fingerprint2',
  fingerprint3: 'FingerprintJS',
  'google-analytics_analytics': 'ga',
  'google-analytics_cx_api': 'cxApi',
  'google-analytics_ga': '_gat',
  'google-ima': 'google',
  googlesyndication_adsbygoogle: 'adsbygoogle',
  googletagservices_gpt: 'googletag',
  'hd-main': 'L',
  nobab2: 'nH7eXzOsG',
  'outbrain-widget': 'OBR',
  'prebid-ads': 'canRunAds',
  scorecardresearch_beacon: 'COMSCORE',
};

const PROVIDED = `return ${JSON.stringify(Object.values(STAND_INS))}.filter((name) => name in window)`;

export const LIBRARY_CASES: Case[] = [
  { rules: Object.keys(STAND_INS), probe: PROVIDED, gives: Object.values(STAND_INS) },
  { rules: ['google-ima.js'], probe: PROVIDED, gives: ['google'] },
  {
    rules: ['nobab'],
    html: '<p id=babasbmsgx></p>',
    probe: `return [tried(() => eval('"blockadblock"')), one('p'), eval('1 + 1')]`,
    gives: ['nothing', null, 2],
    isLax: true,
  },
  {
    rules: ['nofab'],
    probe: `window.fuckAdBlock = undefined;
      fuckAdBlock.onDetected(() => ran.push('found')).onNotDetected(() => ran.push('clear'));
      new BlockAdBlock().on(true, () => ran.push('found')).on(false, () => ran.push('clear')).check(); return ran`,
    gives: ['clear', 'clear'],
  },
  {
    rules: ['popads.net'],
    probe: `return ['PopAds', 'popns', 'other'].map((name) => tried(() => (window[name] = 1)))`,
    gives: ['ReferenceError', 'ReferenceError', 1],
  },
  {
    rules: ['popads-dummy'],
    probe: 'window.PopAds = window.other = 1; return [PopAds, popns, other]',
    gives: [{}, {}, 1],
  },
];
