import { type Directives, flag, text } from './directive.ts';

export const INSPECTION_DIRECTIVES: Directives = {
  'ca-directory': {
    help: 'The folder of the next three files. Default: `CA` in `confdir`.',
    read: text('caDirectory'),
  },
  'ca-cert-file': { help: "The authority's certificate. Default: `cacert.crt`.", read: text('caCertFile') },
  'ca-key-file': { help: "The authority's RSA or EC key. Default: `cakey.pem`.", read: text('caKeyFile') },
  'trusted-cas-file': {
    help: "The authorities that sites' certificates are verified against. Default: Node's own.",
    read: text('trustedCasFile'),
    vital: true,
  },
  'ca-password': { help: 'The password of the key.', read: text('caPassword') },
  'cipher-list': { help: "The ciphers for both sides, in OpenSSL's syntax.", read: text('cipherList') },
  'elliptic-curve-keys': {
    help: 'Gives the certificates made for sites a P-256 key; 0 gives them RSA 2048. Default: 1.',
    read: flag('ellipticCurveKeys'),
  },
  'enable-http2': {
    help: 'Offers HTTP/2 to clients and sites on inspected connections; 0 keeps both to HTTP/1.1. Default: 1.',
    read: flag('enableHttp2'),
    privetOnly: true,
  },
  'certificate-directory': { help: 'Certificates for sites are kept in memory only.' },
};
