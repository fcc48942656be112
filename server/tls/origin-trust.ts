import { X509Certificate } from 'node:crypto';
import { once } from 'node:events';
import { isIP, type Socket } from 'node:net';
import {
  connect,
  createSecureContext,
  type DetailedPeerCertificate,
  type SecureContext,
  type TLSSocket,
} from 'node:tls';
import { oncePer } from '../../shared/once-per.ts';
import { causeOf } from '../base/system-error.ts';
import type { Snapshot } from '../config/snapshot.ts';
import { readTrustedCas } from '../config/tls-files.ts';
import { Failure } from '../http/failure.ts';
import { isMadeFor } from './site-name.ts';

const CERTIFICATE_FAULTS = new Map([
  ['CERT_HAS_EXPIRED', 'has expired'],
  ['CERT_NOT_YET_VALID', "is not valid yet; check this machine's clock"],
  ['DEPTH_ZERO_SELF_SIGNED_CERT', 'is self-signed'],
  ['SELF_SIGNED_CERT_IN_CHAIN', 'comes from an authority that Privet does not trust'],
  ['UNABLE_TO_GET_ISSUER_CERT_LOCALLY', 'comes from an authority that Privet does not trust'],
  ['UNABLE_TO_VERIFY_LEAF_SIGNATURE', 'comes from an unknown authority, or the site left out part of the chain'],
]);

const MAY_LACK_ISSUER = /^(UNABLE_TO_VERIFY_LEAF_SIGNATURE|UNABLE_TO_GET_ISSUER_CERT|SELF_SIGNED_CERT_IN_CHAIN)/;

interface SecureOptions {
  readonly verify: boolean;
  readonly offersHttp2?: boolean;
  /** In place of the one with all trusted authorities. */
  readonly context?: SecureContext;
}

/** The certificate has the right name, but what the site sent does not lead to a trusted authority. */
export class IncompleteChain extends Failure {
  /** The site's own comes first. */
  readonly sent: readonly X509Certificate[];

  constructor(message: string, sent: readonly X509Certificate[]) {
    super('bad-certificate', message);
    this.sent = sent;
  }
}

/** Parsing the trusted authorities is slow, so it is done once for each snapshot. */
const contextFor = oncePer(async ({ settings, confdir }: Snapshot): Promise<SecureContext> => {
  const ca = await readTrustedCas(settings, confdir);
  return createSecureContext({ ca, ciphers: settings.cipherList });
});

function toFailure(error: unknown, host: string): Failure {
  if (error instanceof Failure) return error;
  const reason = error instanceof Error && 'reason' in error ? String(error.reason) : causeOf(error);
  return new Failure('tls-failed', `No secure connection to ${host} could be made: ${reason}.`);
}

function chainOf(own: DetailedPeerCertificate): X509Certificate[] {
  // A root is its own issuer, and the set ends the walk there.
  const chain = new Set([own]);
  for (const { issuerCertificate } of chain) {
    if (issuerCertificate) chain.add(issuerCertificate);
  }
  return [...chain].map(({ raw }) => new X509Certificate(raw));
}

async function checkCertificate(secured: TLSSocket, host: string): Promise<void> {
  const describe = (fault: string): string => `The certificate of ${host} ${fault}. Nothing was sent to the site.`;
  const { authorized, authorizationError } = secured;
  const certificate = secured.getPeerCertificate(true);
  const hasName = certificate.raw !== undefined && (await isMadeFor(certificate, host));
  if (authorized && hasName) return;
  if (authorized) throw new Failure('bad-certificate', describe('was made for another name'));
  const code = String(authorizationError);
  const message = describe(CERTIFICATE_FAULTS.get(code) ?? `is not valid (${code})`);
  if (hasName && MAY_LACK_ISSUER.test(code)) throw new IncompleteChain(message, chainOf(certificate));
  throw new Failure('bad-certificate', message);
}

/** Starts TLS on a connection to `host` and, with `verify`, checks its chain, name and dates. Throws Failure. */
export async function secureToOrigin(
  socket: Socket,
  host: string,
  snapshot: Snapshot,
  { verify, offersHttp2 = false, context }: SecureOptions,
): Promise<TLSSocket> {
  const name = host.replace(/\.$/, '');
  let secured: TLSSocket | undefined;
  try {
    secured = connect({
      socket,
      host: name,
      servername: isIP(name) ? undefined : name,
      secureContext: context ?? (await contextFor(snapshot)),
      // The verdict is given below: Node would close the connection before the chain could be read.
      rejectUnauthorized: false,
      checkServerIdentity: () => undefined,
      ALPNProtocols: offersHttp2 ? ['h2', 'http/1.1'] : ['http/1.1'],
    });
    // Whoever uses the socket listens for its errors; between users there is nobody to tell.
    secured.on('error', () => undefined);
    await once(secured, 'secureConnect');
    if (verify) await checkCertificate(secured, name);
    if (secured.destroyed) throw new Error('the site closed the connection');
    return secured;
  } catch (error) {
    secured?.destroy();
    socket.destroy();
    throw toFailure(error, name);
  }
}
