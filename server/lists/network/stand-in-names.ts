/** Each stand-in, with the other names that lists call it by. */
const OTHER_NAMES = {
  empty: [],
  '1x1.gif': ['1x1-transparent.gif'],
  '2x2.png': ['2x2-transparent.png'],
  '3x2.png': ['3x2-transparent.png'],
  '32x32.png': ['32x32-transparent.png'],
  'noop-0.1s.mp3': ['noopmp3-0.1s', 'abp-resource:blank-mp3'],
  'noop-0.5s.mp3': [],
  'noop-1s.mp4': ['noopmp4-1s', 'abp-resource:blank-mp4'],
  'noop.css': ['noopcss', 'abp-resource:blank-css'],
  'noop.html': ['noopframe', 'abp-resource:blank-html'],
  'noop.js': ['noopjs', 'abp-resource:blank-js'],
  'noop.json': ['noopjson'],
  'noop.txt': ['nooptext', 'abp-resource:blank-text'],
  'noop-vast2.xml': ['noopvast-2.0'],
  'noop-vast3.xml': ['noopvast-3.0'],
  'noop-vast4.xml': ['noopvast-4.0'],
  'noop-vmap1.xml': ['noop-vmap1.0.xml', 'noopvmap-1.0'],
  'amazon_ads.js': ['amazon-adsystem.com/aax2/amzn_ads.js'],
  'amazon_apstag.js': [],
  'chartbeat.js': ['static.chartbeat.com/chartbeat.js'],
  'doubleclick_instream_ad_status.js': ['doubleclick.net/instream/ad_status.js'],
  'fingerprint2.js': [],
  'fingerprint3.js': [],
  'google-analytics_analytics.js': [
    'google-analytics.com/analytics.js',
    'googletagmanager_gtm.js',
    'googletagmanager.com/gtm.js',
  ],
  'google-analytics_cx_api.js': ['google-analytics.com/cx/api.js'],
  'google-analytics_ga.js': ['google-analytics.com/ga.js'],
  'google-ima.js': ['google-ima3'],
  'googlesyndication_adsbygoogle.js': ['googlesyndication.com/adsbygoogle.js', 'googlesyndication-adsbygoogle'],
  'googletagservices_gpt.js': ['googletagservices.com/gpt.js', 'googletagservices-gpt'],
  'hd-main.js': [],
  'nobab.js': ['bab-defuser.js', 'prevent-bab.js'],
  'nobab2.js': [],
  'noeval.js': [],
  'noeval-silent.js': ['silent-noeval.js'],
  'nofab.js': ['fuckadblock.js-3.2.0'],
  'outbrain-widget.js': ['widgets.outbrain.com/outbrain.js'],
  'popads.js': ['popads.net.js', 'prevent-popads-net.js'],
  'popads-dummy.js': [],
  'prebid-ads.js': [],
  'scorecardresearch_beacon.js': ['scorecardresearch.com/beacon.js'],
} as const;

export type StandInName = keyof typeof OTHER_NAMES;

// Object.keys forgets the type of the keys.
export const STAND_IN_NAMES = Object.keys(OTHER_NAMES) as StandInName[];

const BY_ANY_NAME = new Map<string, StandInName>(
  STAND_IN_NAMES.flatMap((name) => [name, ...OTHER_NAMES[name]].map((spelling) => [spelling, name] as const)),
);

export function standInNamed(spelling: string): StandInName | undefined {
  return BY_ANY_NAME.get(spelling);
}
