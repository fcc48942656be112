// Scriptlets about cookies and Web Storage.

import type { PageCall } from '../../../../shared/page/call.ts';
import type { Needle, StorageArea } from '../../../../shared/scriptlets/rules.ts';
import { refuse } from '../../unusable-rule.ts';
import { isExpression, readNeedle } from '../needles.ts';
import { call, type Scriptlet, withTrustedTwin } from '../scriptlet.ts';
import { isSwitchedOn, LARGEST_NUMBER, NEEDS_TRUST, readExtras, required, splitWords } from '../words.ts';

/** The answers to a consent prompt. They tell nothing about the user, so any list may store them. */
const ANSWERS = new Set(
  splitWords(`
    accept accepted agree all allow allowed approved checked closed decline declined denied deny disable disabled
    disagree disallow disapproved dismiss dismissed done enable enabled essential f false forbidden forever functional
    granted hidden hide mandatory n necessary next no none nonessential notaccepted off ok on reject rejected required
    t true unchecked y yes`),
);
const EMPTY_ITEMS = new Set(['', '""', '[]', '{}', 'null', 'undefined']);
const ITEM_WORDS = new Map([
  ['emptyArr', '[]'],
  ['emptyObj', '{}'],
]);

const DAY = 24 * 60 * 60;
const LIFETIMES = new Map([
  ['1day', DAY],
  ['1year', 365 * DAY],
]);

function bare(value: string): string {
  return value.toLowerCase().replace(/^"(.+)"$/, '$1');
}

function isHarmless(value: string): boolean {
  const word = bare(value);
  return ANSWERS.has(word) || (/^-?\d+$/.test(word) && Math.abs(Number(word)) <= LARGEST_NUMBER);
}

function readDomain(text: string | undefined): string | Needle | undefined {
  return text && isExpression(text) ? readNeedle(text) : text;
}

function readSeconds(text: string): number | undefined {
  if (text === '') return undefined;
  return /^\d{1,15}$/.test(text) ? Number(text) : (LIFETIMES.get(text) ?? refuse("the cookie's lifetime is not valid"));
}

/** A name that could carry attributes is encoded. */
function encodeName(name: string): string {
  return /^[\w!#$%&'*+.[\]^`|~-]+$/.test(name) ? name : encodeURIComponent(Buffer.from(name).toString());
}

function setCookie(args: readonly string[], isTrusted: boolean, reloads: boolean): PageCall {
  const [written, value = '', ...rest] = args;
  const name = required(written, 'a name');
  const [lifetime = '', path = '', ...pairs] = isTrusted ? rest : ['', ...rest];
  if (!isTrusted && !isHarmless(value)) refuse(NEEDS_TRUST);
  if (!['', '/', 'none'].includes(path)) refuse("the cookie's path must be / or none");
  const extras = readExtras(pairs);
  return call('set-cookie', {
    name: isTrusted ? name : encodeName(name),
    value,
    isForWholeSite: path !== 'none',
    keepsExisting: isSwitchedOn(extras, 'dontOverwrite'),
    reloads: reloads || isSwitchedOn(extras, 'reload'),
    trusted: isTrusted ? { seconds: readSeconds(lifetime), domain: readDomain(extras.get('domain')) } : undefined,
  });
}

function removeCookies([name, ...rest]: readonly string[]): PageCall {
  const extras = readExtras(rest);
  const events = splitWords(extras.get('when')).filter((type) => type === 'scroll' || type === 'keydown');
  return call('remove-cookies', { name: readNeedle(name), domain: readDomain(extras.get('domain')), events });
}

function setItem(area: StorageArea, [name, written = '']: readonly string[], isTrusted: boolean): PageCall {
  const key = required(name, 'a name');
  if (written === '$remove$') return call('remove-stored-items', { area, key: readNeedle(key, { isWhole: true }) });
  const value = ITEM_WORDS.get(written) ?? written;
  if (!isTrusted && !isHarmless(value) && !EMPTY_ITEMS.has(bare(value))) refuse(NEEDS_TRUST);
  return call('set-stored-item', { area, key, value });
}

export const STORAGE_SCRIPTLETS: readonly Scriptlet[] = [
  ...withTrustedTwin(['set-cookie'], (args, isTrusted) => setCookie(args, isTrusted, false)),
  ...withTrustedTwin(['set-cookie-reload'], (args, isTrusted) => setCookie(args, isTrusted, true)),
  { names: ['remove-cookie', 'cookie-remover'], read: removeCookies },
  ...withTrustedTwin(['set-local-storage-item'], (...given) => setItem('localStorage', ...given)),
  ...withTrustedTwin(['set-session-storage-item'], (...given) => setItem('sessionStorage', ...given)),
];
