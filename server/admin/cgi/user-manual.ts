import { resolve } from 'node:path';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { exchangeOf } from '../visit/visit.ts';

const PUBLIC_MANUAL = 'https://www.privoxy.org/user-manual/';
/** The manual's pages were not written for the admin pages' policy. The sandbox keeps them from the API all the same. */
const MANUAL_POLICY = "sandbox; default-src 'none'; style-src * 'unsafe-inline'; img-src *; frame-ancestors 'none'";

function sendManualPage(request: FastifyRequest<{ Params: { '*': string } }>, reply: FastifyReply): FastifyReply {
  const { settings, confdir } = exchangeOf(request).snapshot;
  const { userManual = PUBLIC_MANUAL } = settings;
  const page = request.params['*'];
  if (/^https?:\/\//i.test(userManual)) return reply.redirect(`${userManual.replace(/\/$/, '')}/${encodeURI(page)}`);
  return reply
    .header('Content-Security-Policy', MANUAL_POLICY)
    .sendFile(page || 'index.html', resolve(confdir, userManual));
}

/** Privoxy's manual, from where the `user-manual` directive says it is. */
export function addUserManual(app: FastifyInstance): void {
  app.get('/user-manual', (_request, reply) => reply.redirect('/user-manual/'));
  app.get('/user-manual/*', sendManualPage);
}
