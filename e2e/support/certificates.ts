import 'reflect-metadata';
import { KeyObject, webcrypto } from 'node:crypto';
import { isIP } from 'node:net';
import * as x509 from '@peculiar/x509';

const ALGORITHM = { name: 'ECDSA', namedCurve: 'P-256', hash: 'SHA-256' };
const DAY = 86_400_000;

export interface Identity {
  key: string;
  cert: string;
  keys: webcrypto.CryptoKeyPair;
  subject: string;
}

interface Options {
  /** Without one, the certificate signs itself. */
  issuer?: Identity;
  isAuthority?: boolean;
  expired?: boolean;
  /** In place of the name; none leaves only the common name. */
  altNames?: string[];
  /** Where the issuer's certificate can be fetched. */
  issuerUrls?: string[];
}

export async function makeCertificate(name: string, options: Options = {}): Promise<Identity> {
  const { issuer, isAuthority = false, expired, altNames = isAuthority ? [] : [name], issuerUrls } = options;
  const keys = await webcrypto.subtle.generateKey(ALGORITHM, true, ['sign', 'verify']);
  const subject = `CN=${name}`;
  const extensions: x509.Extension[] = [new x509.BasicConstraintsExtension(isAuthority, undefined, true)];
  const names = altNames.map((value): x509.JsonGeneralName => ({ type: isIP(value) ? 'ip' : 'dns', value }));
  if (names.length > 0) extensions.push(new x509.SubjectAlternativeNameExtension(names));
  if (issuerUrls) extensions.push(new x509.AuthorityInfoAccessExtension({ caIssuers: issuerUrls }));
  const certificate = await x509.X509CertificateGenerator.create({
    subject,
    issuer: issuer?.subject ?? subject,
    notBefore: new Date(Date.now() - 2 * DAY),
    notAfter: new Date(Date.now() + (expired ? -DAY : DAY)),
    publicKey: keys.publicKey,
    signingKey: (issuer?.keys ?? keys).privateKey,
    signingAlgorithm: ALGORITHM,
    extensions,
  });
  const key = KeyObject.from(keys.privateKey).export({ type: 'pkcs8', format: 'pem' }).toString();
  return { key, cert: certificate.toString('pem'), keys, subject };
}
