// A form with the usual guards against forged posts: Origin, Referer, and a token that must match a cookie.

import { randomUUID } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { text } from 'node:stream/consumers';
import type { Page } from 'playwright-core';
import { startSite } from '../support/hosting.ts';
import { cookieOf, sendPage } from '../support/responses.ts';

const HOST = 'www.forum.test';
const ORIGIN = `https://${HOST}`;

const formWith = (token: string) =>
  `<form method="post" action="${ORIGIN}/comments"><input type="hidden" name="token" value="${token}">
  <label>Comment <input name="comment"></label><button>Post</button></form>`;

function verdictOn(request: IncomingMessage, fields: URLSearchParams) {
  if (request.headers.origin !== ORIGIN) return 'Refused: wrong Origin';
  if (!request.headers.referer?.startsWith(`${ORIGIN}/`)) return 'Refused: wrong Referer';
  if (fields.get('token') !== cookieOf(request, 'token')) return 'Refused: wrong token';
  return `Posted: ${fields.get('comment')}`;
}

export async function startForumSite() {
  const site = await startSite(HOST, async (request, response) => {
    if (request.method === 'POST')
      return sendPage(response, `<h1>${verdictOn(request, new URLSearchParams(await text(request)))}</h1>`);
    const token = randomUUID();
    const headers = { 'Set-Cookie': `token=${token}; Path=/; Max-Age=86400; Secure; SameSite=Lax` };
    sendPage(response, formWith(token), { headers });
  });
  const stranger = await startSite('www.stranger.test', (_request, response) => sendPage(response, formWith('')));

  async function post(page: Page, from: { url: string }, comment: string) {
    await page.goto(`${from.url}/threads/1`);
    await page.getByLabel('Comment').fill(comment);
    await page.getByRole('button').click();
    return page.getByRole('heading').textContent();
  }

  return { ...site, stranger, post };
}
