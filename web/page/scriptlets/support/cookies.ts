import type { Needle } from '../../../../shared/scriptlets/rules.ts';
import { apply, attempt, execute, getOwnPropertyDescriptor, getterOf } from './natives.ts';
import { toRegExp } from './needle.ts';

const readCookies = getterOf(Document.prototype, 'cookie');
const setter = getOwnPropertyDescriptor(Document.prototype, 'cookie')?.set;

/** Each as "name=value". A sandboxed page has none. */
export function allCookies(): string[] {
  return attempt(() => readCookies(document).split(/;\s*/)) ?? [];
}

export function writeCookie(parts: readonly (string | false | undefined)[]): void {
  attempt(() => setter && apply(setter, document, [parts.filter(Boolean).join('; ')]));
}

/** A needle picks the domain out of the page's host name. */
export function cookieDomain(domain: string | Needle | undefined): string | undefined {
  return typeof domain === 'object' ? execute(toRegExp(domain), location.hostname)?.[0] : domain;
}
