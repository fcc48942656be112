import { generateKeyPairSync } from 'node:crypto';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import { text } from 'node:stream/consumers';
import Provider from 'oidc-provider';
import type { CustomFetch } from 'openid-client';
import { listen } from '../../support/origins.ts';
import { startSite } from '../support/hosting.ts';
import { sendPage } from '../support/responses.ts';

const HOST = 'id.passport.test';
const FORM = '<form method="post"><label>Name <input name="name"></label><button>Continue</button></form>';
const LIFETIME = 600;

export async function startIdentityProvider(client: { id: string; secret: string; callback: string }) {
  const { privateKey } = generateKeyPairSync('rsa', { modulusLength: 2048 });
  const provider = new Provider(`https://${HOST}`, {
    clients: [{ client_id: client.id, client_secret: client.secret, redirect_uris: [client.callback] }],
    jwks: { keys: [privateKey.export({ format: 'jwk' })] },
    cookies: { keys: ['signs the cookies'] },
    features: { devInteractions: { enabled: false } },
    findAccount: (_context: unknown, accountId: string) => ({ accountId, claims: () => ({ sub: accountId }) }),
    ttl: { AccessToken: LIFETIME, Grant: LIFETIME, IdToken: LIFETIME, Interaction: LIFETIME, Session: LIFETIME },
  });
  provider.proxy = true;
  const answerProtocol = provider.callback();

  async function interact(request: IncomingMessage, response: ServerResponse) {
    await provider.interactionDetails(request, response);
    if (request.method === 'GET') return sendPage(response, FORM);
    const accountId = new URLSearchParams(await text(request)).get('name');
    const grant = new provider.Grant({ accountId, clientId: client.id });
    grant.addOIDCScope('openid');
    const result = { login: { accountId }, consent: { grantId: await grant.save() } };
    await provider.interactionFinished(request, response, result);
  }

  const site = await startSite(HOST, (request, response) => {
    // The provider adds the hash of the script that submits a form_post answer.
    response.setHeader('Content-Security-Policy', "script-src 'self'");
    if (!request.url?.startsWith('/interaction/')) answerProtocol(request, response);
    else interact(request, response).catch((error) => response.writeHead(400).end(String(error)));
  });

  // The client's own calls go from server to server, past browser and proxy.
  const backChannel = await listen(createServer(answerProtocol));
  const fetchFromServer: CustomFetch = (url, options) => {
    const headers = { ...options.headers, 'x-forwarded-host': HOST, 'x-forwarded-proto': 'https' };
    // The two libraries' types for a body of bytes differ.
    return fetch(url.replace(site.url, backChannel.url), { ...options, headers } as RequestInit);
  };

  return { ...site, fetchFromServer };
}
