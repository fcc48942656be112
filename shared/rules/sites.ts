import { getDomain } from 'tldts-experimental';
import { hostOf, type Target } from './target.ts';

/** An address or a name without a dot has no domain, and each of its ports counts as a site. */
export function siteOf(target: Target): string {
  const host = hostOf(target);
  return getDomain(host, { allowPrivateDomains: true, extractHostname: false }) ?? `${host}:${target.port}`;
}

/** Whether both are under one registered domain, as www.example.co.uk and shop.example.co.uk are. */
export function isSameSite(one: Target, other: Target): boolean {
  return one.authority === other.authority || siteOf(one) === siteOf(other);
}
