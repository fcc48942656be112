import type { Rule } from '../../../shared/scriptlets/rules.ts';
import { allCookies, cookieDomain, writeCookie } from './support/cookies.ts';
import { execute, later, listen } from './support/natives.ts';
import { matcher } from './support/needle.ts';

const PAUSE_MS = 500;

export default function removeCookies({ name, domain, events }: Rule<'remove-cookies'>): void {
  const isUnwanted = matcher(name);
  const host = location.hostname;
  // A cookie goes only by the domain and path with which it was set, and a page cannot read those.
  const domains = [undefined, host, cookieDomain(domain) ?? host.replace(/^www\./, '')];
  const expire = (each: string): void => {
    for (const owner of domains) {
      for (const path of [undefined, 'path=/']) {
        writeCookie([`${each}=`, owner && `domain=${owner}`, path, 'max-age=0', isSecureContext && 'secure']);
      }
    }
  };
  let isDue = false;
  const remove = (): void => {
    isDue = false;
    const names = allCookies().flatMap((cookie) => execute(/^[^=]*(?==)/, cookie) ?? []);
    for (const each of names) if (isUnwanted(each)) expire(each);
  };
  const removeSoon = (): void => {
    if (!isDue) later(remove, PAUSE_MS);
    isDue = true;
  };
  remove();
  listen(window, 'beforeunload', remove);
  for (const type of events) listen(document, type, removeSoon, { passive: true });
}
