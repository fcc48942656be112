// Node's own check falls back on the common name, and takes wildcards that browsers refuse.

import { X509Certificate } from 'node:crypto';
import { isIP } from 'node:net';
import type { PeerCertificate } from 'node:tls';

/** Node quotes a name with odd characters and escapes its commas, so none can pass for two. */
function dnsNames(altNames: string): string[] {
  const entries = altNames.split(', ').filter((entry) => entry.startsWith('DNS:'));
  return entries.map((entry) => entry.slice('DNS:'.length).toLowerCase().replace(/\.$/, ''));
}

/** As in Chromium, an unknown top-level domain is a public suffix, and a company's own, such as github.io, is not. */
async function isBelowPublicSuffix(parent: string, host: string): Promise<boolean> {
  const { getPublicSuffix } = await import('tldts-experimental');
  const suffix = getPublicSuffix(host, { allowPrivateDomains: false, extractHostname: false });
  return suffix !== null && parent.length > suffix.length;
}

/** Whether the certificate was made for `host`, which is in lower case and has no final dot. */
export async function isMadeFor(
  { raw, subjectaltname = '' }: Pick<PeerCertificate, 'raw' | 'subjectaltname'>,
  host: string,
): Promise<boolean> {
  if (isIP(host)) return new X509Certificate(raw).checkIP(host) !== undefined;
  // To a browser, what ends in a number is an address, however it is spelled.
  if (host.includes('*') || /(^|\.)(\d+|0x[\da-f]*)$/.test(host)) return false;
  const names = dnsNames(subjectaltname);
  if (names.includes(host)) return true;
  const parent = /^[^.]+\.(.+)$/.exec(host)?.[1];
  return parent !== undefined && names.includes(`*.${parent}`) && isBelowPublicSuffix(parent, host);
}
