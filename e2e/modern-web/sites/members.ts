// A site whose members sign in at another site, with OpenID Connect.

import { randomUUID } from 'node:crypto';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { text } from 'node:stream/consumers';
import * as openid from 'openid-client';
import type { Page } from 'playwright-core';
import { startSite } from '../support/hosting.ts';
import { cookieOf, sendPage } from '../support/responses.ts';
import { startIdentityProvider } from './identity-provider.ts';

const HOST = 'www.members.test';
const CLIENT = { id: 'members', secret: 'known to both sites', callback: `https://${HOST}/callback` };
const LINKS = '<a href="/join?mode=query">query</a> <a href="/join?mode=form_post">form_post</a>';

export async function startMembersSite() {
  const provider = await startIdentityProvider(CLIENT);
  const configuration = await openid.discovery(new URL(provider.url), CLIENT.id, CLIENT.secret, undefined, {
    [openid.customFetch]: provider.fetchFromServer,
  });
  const sessions = new Map<string | undefined, string | undefined>();
  let callback: { method?: string; issuer: string | null } | undefined;

  async function leaveForProvider(mode: string, response: ServerResponse) {
    const verifier = openid.randomPKCECodeVerifier();
    const destination = openid.buildAuthorizationUrl(configuration, {
      redirect_uri: CLIENT.callback,
      response_mode: mode,
      scope: 'openid',
      prompt: 'login',
      code_challenge: await openid.calculatePKCECodeChallenge(verifier),
      code_challenge_method: 'S256',
    });
    // A form_post answer is a POST from another site, which brings no other kind of cookie.
    const cookie = `verifier=${verifier}; Max-Age=600; Secure; HttpOnly; SameSite=None`;
    response.writeHead(302, { Location: destination.href, 'Set-Cookie': cookie }).end();
  }

  async function comeBack(request: IncomingMessage, url: URL, response: ServerResponse) {
    if (request.method === 'POST') url.search = await text(request);
    callback = { method: request.method, issuer: url.searchParams.get('iss') };
    const pkceCodeVerifier = cookieOf(request, 'verifier');
    const tokens = await openid.authorizationCodeGrant(configuration, url, { pkceCodeVerifier });
    const session = randomUUID();
    sessions.set(session, tokens.claims()?.sub);
    const cookies = [`session=${session}; Max-Age=86400; Secure; HttpOnly; SameSite=Lax`, 'verifier=; Max-Age=0'];
    response.writeHead(303, { Location: '/account', 'Set-Cookie': cookies }).end();
  }

  async function respond(request: IncomingMessage, response: ServerResponse) {
    const url = new URL(request.url ?? '', CLIENT.callback);
    if (url.pathname === '/join') return leaveForProvider(url.searchParams.get('mode') ?? '', response);
    if (url.pathname === '/callback') return comeBack(request, url, response);
    if (url.pathname !== '/account') return sendPage(response, LINKS);
    sendPage(response, `<h1>Signed in as ${sessions.get(cookieOf(request, 'session'))}</h1>`);
  }

  const site = await startSite(HOST, (request, response) => {
    respond(request, response).catch((error) => sendPage(response, `<h1>${error}</h1>`));
  });

  async function signIn(page: Page, mode: string, name: string) {
    callback = undefined;
    await page.goto(site.url);
    await page.getByRole('link', { name: mode }).click();
    await page.getByLabel('Name').fill(name);
    await page.waitForLoadState();
    await page.getByRole('button').click();
    const greeting = await page.getByRole('heading').textContent();
    return { greeting, url: page.url(), callback };
  }

  return { ...site, provider, signIn };
}
