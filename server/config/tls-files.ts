import { createPrivateKey, type KeyObject, X509Certificate } from 'node:crypto';
import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { resolve } from 'node:path';
import { createSecureContext } from 'node:tls';
import type { Settings } from '../../shared/syntax/settings.ts';
import { causeOf } from '../base/system-error.ts';

export interface AuthorityKeys {
  readonly certificate: X509Certificate;
  /** The other certificates in its file: the authorities above it. */
  readonly chain: readonly X509Certificate[];
  readonly key: KeyObject;
  /** The file that the certificate is in. */
  readonly path: string;
}

/** Something that a TLS directive names cannot be used. */
class TlsSettingError extends Error {
  readonly directive: string;

  constructor(directive: string, message: string) {
    super(message);
    this.directive = directive;
  }
}

interface TlsPaths {
  readonly certificate: string;
  readonly key: string;
  readonly trustedCas: string;
}

export function tlsPaths(settings: Settings, confdir: string): TlsPaths {
  const folder = resolve(confdir, settings.caDirectory ?? 'CA');
  return {
    certificate: resolve(folder, settings.caCertFile ?? 'cacert.crt'),
    key: resolve(folder, settings.caKeyFile ?? 'cakey.pem'),
    trustedCas: resolve(folder, settings.trustedCasFile ?? 'trustedCAs.pem'),
  };
}

async function readAs<Result>(
  directive: string,
  path: string,
  what: string,
  parse: (data: Buffer) => Result,
): Promise<Result> {
  const data = await readFile(path).catch((error: unknown) => {
    throw new TlsSettingError(directive, `cannot read ${path}: ${causeOf(error)}`);
  });
  try {
    return parse(data);
  } catch {
    throw new TlsSettingError(directive, `${path} is not ${what}`);
  }
}

export function pemBlocksIn(text: string): string[] {
  return text.match(/-----BEGIN (TRUSTED |X509 )?CERTIFICATE-----[^-]*-----END [A-Z\d ]+-----/g) ?? [];
}

/** Reads one certificate in DER form, or any number in PEM form. Throws where there is none, or a damaged one. */
export function certificatesIn(data: Buffer): X509Certificate[] {
  const blocks = pemBlocksIn(data.toString('latin1'));
  return blocks.length > 0 ? blocks.map((block) => new X509Certificate(block)) : [new X509Certificate(data)];
}

/** Reads a certificate and its key, and checks that they can act as an authority. */
export async function readAuthority(paths: Omit<TlsPaths, 'trustedCas'>, password = ''): Promise<AuthorityKeys> {
  const path = paths.certificate;
  const certificates = await readAs('ca-cert-file', path, 'a certificate', certificatesIn);
  const key = await readAs('ca-key-file', paths.key, 'a key in PEM form that ca-password opens', (data) =>
    createPrivateKey({ key: data, passphrase: password }),
  );
  if (!['rsa', 'ec'].includes(key.asymmetricKeyType ?? '')) {
    throw new TlsSettingError('ca-key-file', `${paths.key} is neither an RSA nor an EC key`);
  }
  const certificate = certificates.find((each) => each.checkPrivateKey(key));
  if (!certificate) throw new TlsSettingError('ca-key-file', `${paths.key} is not the key of ${path}`);
  if (Date.parse(certificate.validTo) < Date.now()) {
    throw new TlsSettingError('ca-cert-file', `${path} expired on ${certificate.validTo}`);
  }
  return { certificate, chain: certificates.filter((each) => each !== certificate), key, path };
}

/** The user's own authority, where the settings name one or one lies in Privoxy's usual place. */
export async function readConfiguredAuthority(settings: Settings, confdir: string): Promise<AuthorityKeys | undefined> {
  const paths = tlsPaths(settings, confdir);
  const isNamed = settings.caCertFile !== undefined || settings.caKeyFile !== undefined;
  return isNamed || existsSync(paths.certificate) ? readAuthority(paths, settings.caPassword) : undefined;
}

/** The certificates of `trusted-cas-file`; undefined leaves it to Node's own. */
export async function readTrustedCas(settings: Settings, confdir: string): Promise<Buffer | undefined> {
  const path = tlsPaths(settings, confdir).trustedCas;
  if (settings.trustedCasFile === undefined && !existsSync(path)) return undefined;
  return readAs('trusted-cas-file', path, 'a list of certificates in PEM form', (data) => {
    if (!data.includes('-----BEGIN')) throw new Error('no certificate');
    return data;
  });
}

async function checkCipherList({ cipherList }: Settings): Promise<void> {
  try {
    if (cipherList !== undefined) createSecureContext({ ciphers: cipherList });
  } catch {
    throw new TlsSettingError(
      'cipher-list',
      "the list names no cipher that OpenSSL knows; Mbed TLS's names are not read",
    );
  }
}

/** All that is wrong with what the TLS directives name. */
export async function findTlsFaults(settings: Settings, confdir: string): Promise<TlsSettingError[]> {
  const checks = [
    readConfiguredAuthority(settings, confdir),
    readTrustedCas(settings, confdir),
    checkCipherList(settings),
  ];
  return (await Promise.allSettled(checks)).flatMap((check) => (check.status === 'rejected' ? [check.reason] : []));
}
