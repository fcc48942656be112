// Loading the X.509 library takes a while, so this file is imported only when a certificate is first needed.
import 'reflect-metadata';
import { createHash, type KeyObject, randomBytes, webcrypto } from 'node:crypto';
import { isIP } from 'node:net';
import * as x509 from '@peculiar/x509';
import type { AuthorityKeys } from '../config/tls-files.ts';

const DAY = 86_400_000;
const AUTHORITY_DAYS = 3650;
const LEAF_DAYS = 90;
const MAX_COMMON_NAME = 64;
const CURVES = new Map([
  ['prime256v1', { namedCurve: 'P-256', hash: 'SHA-256' }],
  ['secp384r1', { namedCurve: 'P-384', hash: 'SHA-384' }],
  ['secp521r1', { namedCurve: 'P-521', hash: 'SHA-512' }],
]);

interface Signer {
  readonly signingKey: webcrypto.CryptoKey;
  readonly signingAlgorithm: { readonly name: string; readonly hash: string };
}

async function signerFor(key: KeyObject): Promise<Signer> {
  const curveName = key.asymmetricKeyDetails?.namedCurve;
  const curve = CURVES.get(curveName ?? '');
  if (curveName && !curve) throw new Error(`browsers do not accept the authority's curve, ${curveName}`);
  const signingAlgorithm = curve ? { name: 'ECDSA', ...curve } : { name: 'RSASSA-PKCS1-v1_5', hash: 'SHA-256' };
  const der = key.export({ type: 'pkcs8', format: 'der' });
  return {
    signingAlgorithm,
    signingKey: await webcrypto.subtle.importKey('pkcs8', der, signingAlgorithm, false, ['sign']),
  };
}

/** The fields that every certificate made here has. It starts a day early, for clients whose clock is behind. */
function commonFields(publicKey: KeyObject): { serialNumber: string; notBefore: Date; publicKey: x509.PublicKey } {
  return {
    serialNumber: `40${randomBytes(15).toString('hex')}`,
    notBefore: new Date(Date.now() - DAY),
    publicKey: new x509.PublicKey(new Uint8Array(publicKey.export({ type: 'spki', format: 'der' }))),
  };
}

function keyIdentifier(publicKey: KeyObject): x509.Extension {
  const digest = createHash('sha256').update(publicKey.export({ type: 'spki', format: 'der' }));
  return new x509.SubjectKeyIdentifierExtension(digest.digest('hex').slice(0, 40));
}

/** A self-signed authority that can sign sites' certificates but no further authority, as PEM. */
export async function signAuthority(publicKey: KeyObject, privateKey: KeyObject): Promise<string> {
  // The suffix tells the authorities of several installations apart in a browser's list.
  const name = `CN=Privet authority ${randomBytes(3).toString('hex')}, O=Privet`;
  const certificate = await x509.X509CertificateGenerator.create({
    ...commonFields(publicKey),
    ...(await signerFor(privateKey)),
    subject: name,
    issuer: name,
    notAfter: new Date(Date.now() + AUTHORITY_DAYS * DAY),
    extensions: [
      new x509.BasicConstraintsExtension(true, 0, true),
      new x509.KeyUsagesExtension(x509.KeyUsageFlags.keyCertSign | x509.KeyUsageFlags.cRLSign, true),
      keyIdentifier(publicKey),
    ],
  });
  return certificate.toString('pem');
}

/** Gives a function that makes the certificate of a host name or IP address, as PEM. */
export async function leafSigner(
  authority: AuthorityKeys,
  leafKey: KeyObject,
): Promise<(host: string) => Promise<string>> {
  const issuer = new x509.X509Certificate(new Uint8Array(authority.certificate.raw));
  const signer = await signerFor(authority.key);
  const issuerKeyId = issuer.getExtension(x509.SubjectKeyIdentifierExtension)?.keyId;
  const { digitalSignature, keyEncipherment } = x509.KeyUsageFlags;
  const extensions = [
    new x509.BasicConstraintsExtension(false, undefined, true),
    new x509.KeyUsagesExtension(digitalSignature | (leafKey.asymmetricKeyType === 'rsa' ? keyEncipherment : 0), true),
    new x509.ExtendedKeyUsageExtension([x509.ExtendedKeyUsage.serverAuth]),
    keyIdentifier(leafKey),
    ...(issuerKeyId ? [new x509.AuthorityKeyIdentifierExtension(issuerKeyId)] : []),
  ];
  return async (host) => {
    const altName = new x509.SubjectAlternativeNameExtension([{ type: isIP(host) ? 'ip' : 'dns', value: host }]);
    const certificate = await x509.X509CertificateGenerator.create({
      ...commonFields(leafKey),
      ...signer,
      subject: [{ CN: [host.slice(-MAX_COMMON_NAME)] }, { O: ['Inspected by Privet'] }],
      issuer: issuer.subjectName,
      notAfter: new Date(Math.min(Date.now() + LEAF_DAYS * DAY, issuer.notAfter.getTime())),
      extensions: [...extensions, altName],
    });
    return certificate.toString('pem');
  };
}
