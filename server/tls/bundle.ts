// Loading the X.509 library takes a while, so this file is imported only when a bundle is met.
import 'reflect-metadata';
import { X509Certificate } from 'node:crypto';
import { X509Certificates } from '@peculiar/x509';

/** Reads PKCS #7, as in a `.p7c` file. Throws where it is not that. */
export function certificatesInBundle(data: Buffer): X509Certificate[] {
  const bundle = [...new X509Certificates(new Uint8Array(data))];
  return bundle.map(({ rawData }) => new X509Certificate(Buffer.from(rawData)));
}
