import type { FastifyInstance } from 'fastify';
import { ADMIN_ORIGIN } from '../../http/own-addresses.ts';
import { sendPage } from '../visit/layout.ts';
import { exchangeOf } from '../visit/visit.ts';
import { actionHelp } from './action-help.ts';
import { sendAuthorityCertificate } from './authority-certificate.ts';
import { showRequest } from './show-request.ts';
import { showStatus } from './show-status.ts';
import { showUrlInfo } from './show-url-info.ts';
import { addSmallFiles } from './small-files.ts';
import { addTogglePages } from './toggles.ts';
import { addUserManual } from './user-manual.ts';

/** Privoxy's pages, under Privoxy's names. Every admitted client may read them. */
export async function cgiPages(app: FastifyInstance): Promise<void> {
  app.addHook('onRequest', async (request, reply) => {
    const origin = exchangeOf(request).snapshot.settings.corsAllowedOrigin;
    if (origin === undefined) return;
    reply.headers({
      // Browsers compare it with an origin, which has no final slash.
      'Access-Control-Allow-Origin': encodeURI(origin.replace(/\/$/, '')),
      'Access-Control-Allow-Methods': 'GET,POST',
      'Access-Control-Allow-Headers': 'X-Requested-With',
      'Access-Control-Max-Age': '86400',
    });
  });
  app.get('/show-status', async (request, reply) => sendPage(reply, await showStatus(request)));
  app.get('/show-url-info', (request, reply) => sendPage(reply, showUrlInfo(request)));
  app.get('/show-request', async (request, reply) => sendPage(reply, await showRequest(request)));
  app.get('/action-help', (_request, reply) => sendPage(reply, actionHelp()));
  app.get('/ca.crt', sendAuthorityCertificate);
  app.options('/*', (_request, reply) => reply.header('Allow', 'GET, HEAD, OPTIONS').send());
  for (const path of ['/edit-actions', '/eal']) {
    app.get(path, (request, reply) => reply.redirect(`/edit-actions-list${new URL(request.url, ADMIN_ORIGIN).search}`));
  }
  addTogglePages(app);
  addSmallFiles(app);
  addUserManual(app);
}
