import { parseUrl, type Target } from '../../../shared/rules/target.ts';
import type { HeaderList } from '../../http/headers.ts';
import type { RequestKind } from '../../http/messages.ts';
import { TYPE } from '../network/rule.ts';
import { BEACON_OR_FETCH, PAGE } from '../network/verdicts.ts';

/** What a request is most likely for. `other` also stands for "cannot be told". */
export type ResourceType =
  | 'main_frame'
  | 'sub_frame'
  | 'image'
  | 'script'
  | 'stylesheet'
  | 'font'
  | 'media'
  | 'object'
  | 'ping'
  | 'xhr'
  | 'websocket'
  | 'other';

function byWord(words: Partial<Record<ResourceType, string>>): ReadonlyMap<string, ResourceType> {
  // Object.entries forgets the type of the keys.
  const entries = Object.entries(words) as [ResourceType, string][];
  return new Map(entries.flatMap(([type, list]) => list.split(' ').map((word) => [word, type] as const)));
}

const BY_DESTINATION = byWord({
  main_frame: 'document',
  sub_frame: 'iframe frame fencedframe',
  image: 'image',
  script: 'script worker sharedworker serviceworker audioworklet paintworklet',
  stylesheet: 'style',
  font: 'font',
  media: 'audio video track',
  object: 'object embed',
  xhr: 'empty',
});

const BY_EXTENSION = byWord({
  image: 'apng avif bmp gif ico jpeg jpg png svg webp',
  script: 'js mjs',
  stylesheet: 'css',
  font: 'eot otf ttf woff woff2',
  media: 'aac flac m4a m4v mov mp3 mp4 oga ogg ogv opus wav webm',
  object: 'swf',
  xhr: 'json',
});

const BY_ACCEPT: readonly (readonly [prefix: string, type: ResourceType])[] = [
  // Without Sec-Fetch-Dest, a frame looks like a link that was followed.
  ['text/html', 'main_frame'],
  ['image/', 'image'],
  ['text/css', 'stylesheet'],
  ['application/json', 'xhr'],
  ['text/event-stream', 'xhr'],
  ['application/font', 'font'],
  ['video/', 'media'],
  ['audio/', 'media'],
];

function typeByExtension(path: string): ResourceType | undefined {
  const query = path.indexOf('?');
  const end = query < 0 ? path.length : query;
  return BY_EXTENSION.get(path.slice(path.lastIndexOf('.', end) + 1, end).toLowerCase());
}

/** Browsers send Sec-Fetch-* to HTTPS sites only; elsewhere Accept and the file's extension have to do. */
export function resourceTypeOf(kind: RequestKind, { path }: Target, headers: HeaderList): ResourceType {
  if (kind !== 'plain') return kind === 'upgrade' ? 'websocket' : 'other';
  if (headers.has('ping-to') || headers.get('content-type') === 'text/ping') return 'ping';
  const destination = headers.get('sec-fetch-dest');
  // A navigation that a service worker passes on has lost its destination.
  if (destination === 'empty' && headers.get('sec-fetch-mode') === 'navigate') return 'main_frame';
  if (destination !== undefined) return BY_DESTINATION.get(destination) ?? 'other';
  if (headers.get('x-requested-with') === 'XMLHttpRequest') return 'xhr';
  const accept = headers.get('accept') ?? '';
  const accepted = BY_ACCEPT.find(([prefix]) => accept.startsWith(prefix))?.[1];
  return accepted ?? typeByExtension(path) ?? (headers.has('origin') ? 'xhr' : 'other');
}

/** All the types that a request may have, as the bits of TYPE. */
export function possibleTypes(type: ResourceType, method: string, headers: HeaderList): number {
  if (type === 'main_frame') return PAGE;
  if (type === 'other' && !headers.has('sec-fetch-dest')) return TYPE.script | TYPE.xhr | TYPE.other;
  const mayBeBeacon = type === 'xhr' && method === 'POST' && headers.get('sec-fetch-mode') === 'no-cors';
  return mayBeBeacon ? BEACON_OR_FETCH : TYPE[type];
}

/** For a page: another site opened it, and no click led to it. That is all that a proxy sees of a pop-up. */
export function looksLikePopup(method: string, headers: HeaderList): boolean {
  const isForeign = headers.get('sec-fetch-site') === 'cross-site' && headers.get('sec-fetch-dest') === 'document';
  return method === 'GET' && isForeign && !headers.has('sec-fetch-user');
}

/** Stands for a page of which the browser says only that it is on another site. */
const UNKNOWN_SITE = parseUrl('http://unknown.invalid/');

/** The page that asked for the target. Without a sign of one, the target stands for itself. */
export function pageOf(target: Target, headers: HeaderList): Target {
  const origin = parseUrl(headers.get('origin') ?? '');
  const referrer = parseUrl(headers.get('referer') ?? '');
  // The referrer says more, but for a font it is the style sheet and not the page.
  const page = origin && origin.host !== referrer?.host ? origin : referrer;
  return page ?? (headers.get('sec-fetch-site') === 'cross-site' ? UNKNOWN_SITE : undefined) ?? target;
}
