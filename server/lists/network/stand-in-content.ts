import type { PageCall } from '../../../shared/page/call.ts';
import type { StandInName } from './stand-in-names.ts';

export interface StandInText {
  readonly type: string;
  readonly text: string;
}

function vast(version: string): StandInText {
  return { type: 'application/xml', text: `<VAST version="${version}"></VAST>\n` };
}

const VMAP_NAMESPACE = 'http://www.iab.net/videosuite/vmap';

const TEXTS: Partial<Record<StandInName, StandInText>> = {
  empty: { type: 'text/plain', text: '' },
  'noop.txt': { type: 'text/plain', text: '\n' },
  'noop.css': { type: 'text/css', text: '/* */\n' },
  'noop.html': { type: 'text/html', text: '<!DOCTYPE html>\n<html><head><title></title></head><body></body></html>\n' },
  'noop.js': { type: 'text/javascript', text: '(() => {})();\n' },
  'noop.json': { type: 'application/json', text: '{}' },
  'noop-vast2.xml': vast('2.0'),
  'noop-vast3.xml': vast('3.0'),
  'noop-vast4.xml': vast('4.0'),
  'noop-vmap1.xml': {
    type: 'application/xml',
    text: `<vmap:VMAP xmlns:vmap="${VMAP_NAMESPACE}" version="1.0"></vmap:VMAP>\n`,
  },
};

function call(module: string, ...args: PageCall['args']): PageCall {
  return { module: `stand-ins/${module}`, args };
}

const CALLS: Partial<Record<StandInName, PageCall>> = {
  'amazon_ads.js': call('amazon-ads'),
  'amazon_apstag.js': call('amazon-publisher'),
  'chartbeat.js': call('chartbeat'),
  'doubleclick_instream_ad_status.js': call('flags', { google_ad_status: 1 }),
  'fingerprint2.js': call('fingerprint2'),
  'fingerprint3.js': call('fingerprint3'),
  'google-analytics_analytics.js': call('google-analytics'),
  'google-analytics_cx_api.js': call('google-experiments'),
  'google-analytics_ga.js': call('google-analytics-classic'),
  'google-ima.js': call('google-ima'),
  'googlesyndication_adsbygoogle.js': call('google-adsense'),
  'googletagservices_gpt.js': call('google-publisher'),
  'hd-main.js': call('any-method', 'L', 'J'),
  // What BlockAdBlock's bait script would set.
  'nobab2.js': call('flags', { nH7eXzOsG: 858 }),
  'outbrain-widget.js': call('outbrain'),
  'prebid-ads.js': call('flags', { canRunAds: true, isAdBlockActive: false }),
  'scorecardresearch_beacon.js': call('comscore'),
};

/** Undefined for a stand-in that is a program, an image or a medium. */
export function standInText(name: StandInName): StandInText | undefined {
  return TEXTS[name];
}

/** Undefined for a stand-in that takes the place of no library. */
export function standInCall(name: StandInName): PageCall | undefined {
  return CALLS[name];
}
