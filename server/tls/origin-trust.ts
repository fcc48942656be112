import { once } from 'node:events';
import { isIP, type Socket } from 'node:net';
import { connect, createSecureContext, type SecureContext, type TLSSocket } from 'node:tls';
import { causeOf, errorCode } from '../base/system-error.ts';
import type { Snapshot } from '../config/snapshot.ts';
import { readTrustedCas } from '../config/tls-files.ts';
import { Failure } from '../http/failure.ts';

const CERTIFICATE_FAULTS = new Map([
  ['CERT_HAS_EXPIRED', 'has expired'],
  ['CERT_NOT_YET_VALID', "is not valid yet; check this machine's clock"],
  ['ERR_TLS_CERT_ALTNAME_INVALID', 'was made for another name'],
  ['DEPTH_ZERO_SELF_SIGNED_CERT', 'is self-signed'],
  ['SELF_SIGNED_CERT_IN_CHAIN', 'comes from an authority that Privet does not trust'],
  ['UNABLE_TO_GET_ISSUER_CERT_LOCALLY', 'comes from an authority that Privet does not trust'],
  ['UNABLE_TO_VERIFY_LEAF_SIGNATURE', 'comes from an unknown authority, or the site left out part of the chain'],
]);

const contexts = new WeakMap<Snapshot, Promise<SecureContext>>();

/** Parsing the trusted authorities is slow, so it is done once for each snapshot. */
function contextFor(snapshot: Snapshot): Promise<SecureContext> {
  const { settings, confdir } = snapshot;
  const context =
    contexts.get(snapshot) ??
    readTrustedCas(settings, confdir).then((ca) => createSecureContext({ ca, ciphers: settings.cipherList }));
  contexts.set(snapshot, context);
  return context;
}

function toFailure(error: unknown, host: string, secured: TLSSocket | undefined): Failure {
  if (error instanceof Failure) return error;
  if (!secured?.authorizationError) {
    const reason = error instanceof Error && 'reason' in error ? String(error.reason) : causeOf(error);
    return new Failure('tls-failed', `No secure connection to ${host} could be made: ${reason}.`);
  }
  const fault = CERTIFICATE_FAULTS.get(errorCode(error) ?? '') ?? `is not valid (${causeOf(error)})`;
  return new Failure('bad-certificate', `The certificate of ${host} ${fault}. Nothing was sent to the site.`);
}

/** Starts TLS on a connection to `host` and, with `verify`, checks its chain, name and dates. Throws Failure. */
export async function secureToOrigin(
  socket: Socket,
  host: string,
  snapshot: Snapshot,
  { verify, offersHttp2 = false }: { readonly verify: boolean; readonly offersHttp2?: boolean },
): Promise<TLSSocket> {
  const name = host.replace(/\.$/, '');
  let secured: TLSSocket | undefined;
  try {
    secured = connect({
      socket,
      host: name,
      servername: isIP(name) ? undefined : name,
      secureContext: await contextFor(snapshot),
      rejectUnauthorized: verify,
      ALPNProtocols: offersHttp2 ? ['h2', 'http/1.1'] : ['http/1.1'],
    });
    // Whoever uses the socket listens for its errors; between users there is nobody to tell.
    secured.on('error', () => undefined);
    await once(secured, 'secureConnect');
    return secured;
  } catch (error) {
    socket.destroy();
    throw toFailure(error, name, secured);
  }
}
