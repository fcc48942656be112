export interface WellKnownList {
  readonly name: string;
  readonly url: string;
  readonly description: string;
}

export const WELL_KNOWN_LISTS: readonly WellKnownList[] = [
  {
    name: 'EasyList',
    url: 'https://easylist.to/easylist/easylist.txt',
    description: 'Ads on English-language and international sites. The usual first choice.',
  },
  {
    name: 'EasyPrivacy',
    url: 'https://easylist.to/easylist/easyprivacy.txt',
    description: 'Trackers, analytics scripts and web bugs. Made to go with EasyList.',
  },
  {
    name: 'Peter Lowe’s list',
    url: 'https://pgl.yoyo.org/adservers/serverlist.php?hostformat=hosts&showintro=1&mimetype=plaintext',
    description: 'A short list of ad and tracking servers. Works fully without HTTPS inspection.',
  },
  {
    name: 'StevenBlack hosts',
    url: 'https://raw.githubusercontent.com/StevenBlack/hosts/master/hosts',
    description: 'Several hosts files against ads and malware in one. Works fully without HTTPS inspection.',
  },
  {
    name: 'EasyList Cookie List',
    url: 'https://secure.fanboy.co.nz/fanboy-cookiemonster_ubo.txt',
    description: 'Hides cookie banners. Of little use without HTTPS inspection.',
  },
  {
    name: 'Online Malicious URL Blocklist',
    url: 'https://malware-filter.gitlab.io/urlhaus-filter/urlhaus-filter-online.txt',
    description: 'Addresses that are spreading malware now, from URLhaus.',
  },
];
