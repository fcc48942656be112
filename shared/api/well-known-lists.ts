export interface WellKnownList {
  readonly name: string;
  readonly url: string;
  readonly description: string;
  /** It is a list of ads or trackers, so a new subscription blocks tunnels. */
  readonly isAgainstAds?: boolean;
  /** Other addresses of the same list, without their scheme. */
  readonly mirrors?: readonly string[];
}

function easyMirrors(file: string): string[] {
  return [`easylist-downloads.adblockplus.org/${file}`, `ublockorigin.github.io/uAssets/thirdparties/${file}`];
}

function ublockAddresses(name: string): Pick<WellKnownList, 'url' | 'mirrors'> {
  const folders = [
    'ublockorigin.github.io/uAssets',
    'ublockorigin.pages.dev',
    'raw.githubusercontent.com/uBlockOrigin/uAssets/master',
  ];
  return {
    url: `https://ublockorigin.github.io/uAssetsCDN/filters/${name}.min.txt`,
    mirrors: folders.flatMap((folder) => [`${folder}/filters/${name}.txt`, `${folder}/filters/${name}.min.txt`]),
  };
}

/** The lists that uBlock Origin's authors keep, and that it starts with. They are made to be used together. */
export const UBLOCK_LISTS: readonly WellKnownList[] = [
  {
    name: 'uBlock filters – Ads',
    ...ublockAddresses('filters'),
    description: 'Ads that sites serve themselves, and walls against blockers.',
    isAgainstAds: true,
  },
  {
    name: 'uBlock filters – Privacy',
    ...ublockAddresses('privacy'),
    description: 'Trackers that EasyPrivacy leaves, and tracking parameters in addresses.',
    isAgainstAds: true,
  },
  {
    name: 'uBlock filters – Unbreak',
    ...ublockAddresses('unbreak'),
    description: 'Mends sites that other lists break.',
  },
  {
    name: 'uBlock filters – Quick fixes',
    ...ublockAddresses('quick-fixes'),
    description: 'Short-lived rules for sites that change often.',
  },
  {
    name: 'uBlock filters – Badware risks',
    ...ublockAddresses('badware'),
    description: 'Sites that spread scams and unwanted programs.',
  },
];

const EASY_LISTS: readonly WellKnownList[] = [
  {
    name: 'EasyList',
    url: 'https://easylist.to/easylist/easylist.txt',
    description: 'Ads on English-language and international sites. The usual first choice.',
    isAgainstAds: true,
    mirrors: easyMirrors('easylist.txt'),
  },
  {
    name: 'EasyPrivacy',
    url: 'https://easylist.to/easylist/easyprivacy.txt',
    description: 'Trackers, analytics scripts and web bugs. Made to go with EasyList.',
    isAgainstAds: true,
    mirrors: easyMirrors('easyprivacy.txt'),
  },
];

/** What the set-up guide offers. */
export const RECOMMENDED_LISTS: readonly WellKnownList[] = [...EASY_LISTS, ...UBLOCK_LISTS];

export const WELL_KNOWN_LISTS: readonly WellKnownList[] = [
  ...EASY_LISTS,
  {
    name: 'Peter Lowe’s list',
    url: 'https://pgl.yoyo.org/adservers/serverlist.php?hostformat=hosts&showintro=1&mimetype=plaintext',
    description: 'A short list of ad and tracking servers. Works fully without HTTPS inspection.',
    isAgainstAds: true,
  },
  {
    name: 'StevenBlack hosts',
    url: 'https://raw.githubusercontent.com/StevenBlack/hosts/master/hosts',
    description: 'Several hosts files against ads and malware in one. Works fully without HTTPS inspection.',
    isAgainstAds: true,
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

export function isAddressOf({ url, mirrors = [] }: WellKnownList, source: string): boolean {
  const withoutScheme = (address: string): string => address.replace(/^https?:\/\//, '');
  return [withoutScheme(url), ...mirrors].includes(withoutScheme(source));
}

export function isKnownAdList(url: string): boolean {
  return [...WELL_KNOWN_LISTS, ...UBLOCK_LISTS].some((list) => list.isAgainstAds && isAddressOf(list, url));
}
