import type { FastifyInstance } from 'fastify';
import type { ClientTags } from '../../engine/exchange/client-tags.ts';
import type { Tracer } from '../../engine/trace/trace-request.ts';
import { ADMIN_ORIGIN } from '../../http/own-addresses.ts';
import type { Certificates } from '../../tls/certificates.ts';
import { sendPage } from '../visit/layout.ts';
import { exchangeOf } from '../visit/visit.ts';
import { actionHelp } from './action-help.ts';
import { sendAuthorityCertificate } from './authority-certificate.ts';
import { showRequest } from './show-request.ts';
import type { StatusSources } from './show-status.ts';
import { showStatus } from './show-status.ts';
import { showUrlInfo } from './show-url-info.ts';
import { addSmallFiles } from './small-files.ts';
import { addTogglePages } from './toggles.ts';
import { addUserManual } from './user-manual.ts';

interface PageParts extends StatusSources {
  readonly stateFolder: string;
  readonly tracer: Tracer;
  readonly clientTags: ClientTags;
  readonly certificates: Certificates;
}

/** Privoxy's pages, under Privoxy's names. Every admitted client may read them. */
export function addCgiPages(app: FastifyInstance, parts: PageParts): void {
  const { stateFolder, tracer, filtering, clientTags, certificates } = parts;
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
  app.get('/show-status', async (request, reply) => sendPage(reply, await showStatus(request, parts)));
  app.get('/show-url-info', (request, reply) => sendPage(reply, showUrlInfo(request, tracer, filtering.isOn)));
  app.get('/show-request', async (request, reply) => sendPage(reply, await showRequest(request, stateFolder)));
  app.get('/action-help', (_request, reply) => sendPage(reply, actionHelp()));
  app.get('/ca.crt', (request, reply) => sendAuthorityCertificate(request, reply, certificates));
  app.options('/*', (_request, reply) => reply.header('Allow', 'GET, HEAD, OPTIONS').send());
  for (const path of ['/edit-actions', '/eal']) {
    app.get(path, (request, reply) => reply.redirect(`/edit-actions-list${new URL(request.url, ADMIN_ORIGIN).search}`));
  }
  addTogglePages(app, filtering, clientTags);
  addSmallFiles(app);
  addUserManual(app);
}
