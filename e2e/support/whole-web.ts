import { connect } from 'node:net';
import { makeCertificate } from './certificates.ts';
import { type Canned, startOrigin } from './origins.ts';

interface WholeWeb {
  /** Its host and port. */
  parent: string;
  /** The certificate that the sites' own comes from. */
  issuer: string;
  fetched: string[];
}

/** A parent proxy that leads every tunnel to one HTTPS server on loopback, which answers for all the `hosts`. */
export async function startWholeWeb(hosts: string[], respond: (url: string) => Canned): Promise<WholeWeb> {
  const issuer = await makeCertificate('Test authority', { isAuthority: true });
  const { key, cert } = await makeCertificate('Every site', { issuer, altNames: hosts });
  const fetched: string[] = [];
  const sites = await startOrigin(
    ({ headers, url }) => {
      fetched.push(`https://${headers.host}${url}`);
      return respond(`https://${headers.host}${url}`);
    },
    { tls: { key, cert } },
  );
  const parent = await startOrigin();
  parent.server.on('connect', (_request, socket) => {
    const site = connect(sites.port, '127.0.0.1').on('error', () => socket.destroy());
    socket.write('HTTP/1.1 200 OK\r\n\r\n');
    socket.pipe(site).pipe(socket);
  });
  return { parent: parent.authority, issuer: issuer.cert, fetched };
}
