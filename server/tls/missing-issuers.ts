// Completes the chain of a site that left out an intermediate (RFC 5280, 4.2.2.1).

import { X509Certificate } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import tls, { createSecureContext, type SecureContext } from 'node:tls';
import { oncePer } from '../../shared/once-per.ts';
import type { Snapshot } from '../config/snapshot.ts';
import { certificatesIn, pemBlocksIn, readTrustedCas } from '../config/tls-files.ts';

/** Gives the certificates at a URL, or none. */
export type FetchIssuers = (url: string) => Promise<X509Certificate[]>;

interface Trusted {
  /** As written, since it may carry limits on the trust. */
  readonly pem: string;
  readonly certificate: X509Certificate;
}

const MAX_FETCHES = 4;
const MAX_CHAIN_LENGTH = 8;
const MAX_BUNDLE_CERTIFICATES = 16;

async function nodeAuthorities(): Promise<string> {
  // Node lists all that it trusts from 22.15 on.
  if ('getCACertificates' in tls && typeof tls.getCACertificates === 'function') {
    return tls.getCACertificates().join('\n');
  }
  const extraPath = process.env.NODE_EXTRA_CA_CERTS;
  const extra = extraPath ? await readFile(extraPath, 'latin1').catch(() => '') : '';
  return [...tls.rootCertificates, extra].join('\n');
}

async function readTrusted({ settings, confdir }: Snapshot): Promise<Trusted[]> {
  const text = (await readTrustedCas(settings, confdir))?.toString('latin1') ?? (await nodeAuthorities());
  return pemBlocksIn(text).flatMap((pem) => {
    try {
      return [{ pem, certificate: new X509Certificate(pem) }];
    } catch {
      return [];
    }
  });
}

const trustedUnder = oncePer(readTrusted);

/** Authorities publish DER, PEM or a PKCS #7 bundle. Throws where it is none of them. */
export async function parseIssuers(data: Buffer): Promise<X509Certificate[]> {
  try {
    return certificatesIn(data).slice(0, MAX_BUNDLE_CERTIFICATES);
  } catch {
    const { certificatesInBundle } = await import('./bundle.ts');
    return certificatesInBundle(data).slice(0, MAX_BUNDLE_CERTIFICATES);
  }
}

function hasSigned(issuer: X509Certificate, certificate: X509Certificate): boolean {
  return certificate.checkIssued(issuer) && certificate.verify(issuer.publicKey);
}

/** OpenSSL takes a certificate in its store for a root where it names itself as its issuer, and no other. */
function isIntermediate(certificate: X509Certificate): boolean {
  return certificate.ca && certificate.subject !== certificate.issuer && !certificate.checkIssued(certificate);
}

function issuerUrls({ infoAccess = '' }: X509Certificate): string[] {
  return infoAccess.match(/(?<=^CA Issuers - URI:)http:\/\/\S+$/gim) ?? [];
}

/** The trusted certificates above this one. Parsing all of them again for each site would be slow. */
function trustedAbove(certificate: X509Certificate, trusted: readonly Trusted[]): Trusted[] {
  const issuersOf = (below: X509Certificate): Trusted[] => trusted.filter((each) => hasSigned(each.certificate, below));
  const found = new Set(issuersOf(certificate));
  for (const each of found) {
    for (const above of issuersOf(each.certificate)) found.add(above);
  }
  return [...found];
}

/**
 * A context in which the site's chain is whole, if one can be found. `sent` starts with the site's own certificate.
 * It trusts nothing new: a handshake in it checks the whole path up to a root that was trusted before.
 */
export async function completeChain(
  sent: readonly X509Certificate[],
  snapshot: Snapshot,
  fetchIssuers: FetchIssuers,
): Promise<SecureContext | undefined> {
  const trusted = await trustedUnder(snapshot);
  const known = sent.filter(isIntermediate);
  const tried = new Set<X509Certificate>();
  let fetchesLeft = MAX_FETCHES;

  const climb = async (certificate: X509Certificate, length: number): Promise<string[] | undefined> => {
    tried.add(certificate);
    const anchors = trustedAbove(certificate, trusted);
    if (anchors.length > 0) return anchors.map(({ pem }) => pem);
    const urls = issuerUrls(certificate);
    while (length < MAX_CHAIN_LENGTH) {
      const issuer = known.find((each) => !tried.has(each) && hasSigned(each, certificate));
      if (issuer) {
        const above = await climb(issuer, length + 1);
        if (above) return [issuer.toString(), ...above];
        continue;
      }
      const url = urls.shift();
      if (url === undefined || fetchesLeft-- <= 0) break;
      known.push(...(await fetchIssuers(url)).filter(isIntermediate));
    }
    return undefined;
  };

  const ca = sent[0] && (await climb(sent[0], 1));
  return ca && createSecureContext({ ca, ciphers: snapshot.settings.cipherList });
}
