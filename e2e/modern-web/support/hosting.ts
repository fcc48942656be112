// Gives each site its own host name and port 443, so that the rules for real sites apply to it.

import { createServer, type IncomingMessage, type RequestListener, type ServerResponse } from 'node:http';
import { createSecureServer } from 'node:http2';
import * as https from 'node:https';
import { connect } from 'node:net';
import { pipeline } from 'node:stream';
import { makeCertificate } from '../../support/certificates.ts';
import { listen, type Protocol } from '../../support/origins.ts';
import { answerImage } from './adverts.ts';

export const siteAuthority = await makeCertificate('Authority of the test sites', { isAuthority: true });

const sites = new Map<string, { port: number; requested: string[] }>();

export async function startSite(host: string, respond: RequestListener, protocol: Protocol = 'HTTP/2') {
  const { key, cert } = await makeCertificate(host, { issuer: siteAuthority });
  const tls = { key, cert: `${cert}\n${siteAuthority.cert}` };
  const server = protocol === 'HTTP/2' ? createSecureServer({ ...tls, allowHTTP1: true }) : https.createServer(tls);
  const requested: string[] = [];
  server.on('request', (request: IncomingMessage, response: ServerResponse) => {
    requested.push(request.url ?? '');
    if (request.url === '/favicon.ico') response.writeHead(404).end();
    else if (!answerImage(request, response)) respond(request, response);
  });
  sites.set(host, { port: (await listen(server)).port, requested });
  return { host, url: `https://${host}`, server, requested };
}

export type Site = Awaited<ReturnType<typeof startSite>>;

export function forgetRequests() {
  for (const { requested } of sites.values()) requested.length = 0;
}

/** How Chromium finds the sites that have been started. No other name resolves. */
export function resolverRules() {
  const rules = [...sites].map(([host, { port }]) => `MAP ${host} 127.0.0.1:${port}`);
  return `--host-resolver-rules=${rules.join(', ')}, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1`;
}

/** How Privet finds them: a parent proxy that tunnels to these sites and to nothing else. */
export function startGateway() {
  const gateway = createServer((_request, response) => response.writeHead(502).end());
  gateway.on('connect', ({ url = '' }, socket) => {
    const port = sites.get(url.replace(/:443$/, ''))?.port;
    if (!port) {
      socket.end('HTTP/1.1 502 No such site\r\n\r\n');
      return;
    }
    socket.write('HTTP/1.1 200 OK\r\n\r\n');
    // Either side may break off, which the other then sees.
    pipeline(socket, connect({ port, host: '127.0.0.1', noDelay: true }), socket, () => {});
  });
  return listen(gateway);
}
