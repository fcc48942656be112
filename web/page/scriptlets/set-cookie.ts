import type { Rule } from '../../../shared/scriptlets/rules.ts';
import { allCookies, cookieDomain, writeCookie } from './support/cookies.ts';
import { fillInTime } from './support/placeholders.ts';

/** What cannot stand in a cookie's value. */
const NEEDS_ENCODING = /[^ -~]|[;\\]/;

export default function setCookie(rule: Rule<'set-cookie'>): void {
  const { name, trusted } = rule;
  const now = new Date();
  const plain = trusted ? fillInTime(rule.value, now, now.toUTCString()) : rule.value;
  const cookie = `${name}=${NEEDS_ENCODING.test(plain) ? encodeURIComponent(plain) : plain}`;
  const isSet = (): boolean => allCookies().includes(cookie);
  if (rule.keepsExisting && allCookies().some((each) => each.startsWith(`${name}=`))) return;
  if (rule.reloads && isSet()) return;
  const domain = cookieDomain(trusted?.domain);
  writeCookie([
    cookie,
    rule.isForWholeSite && 'path=/',
    trusted?.seconds !== undefined && `max-age=${trusted.seconds}`,
    domain && `domain=${domain}`,
    (/^__(Host|Secure)-/.test(name) || (trusted && location.protocol === 'https:')) && 'secure',
  ]);
  if (rule.reloads && isSet()) location.reload();
}
