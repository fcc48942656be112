import type { Server } from 'node:http';
import { fileURLToPath } from 'node:url';
import fastifyStatic from '@fastify/static';
import { type FastifyBaseLogger, type FastifyInstance, type FastifyServerFactoryHandler, fastify } from 'fastify';
import type { Log } from '../base/log.ts';
import type { Exchange } from '../engine/exchange/exchange.ts';
import type { AdminHandler } from '../engine/phases/pipeline.ts';
import type { Health } from '../listen/health.ts';
import { html } from '../pages/html.ts';
import { LAZY_COMPILERS } from './lazy-schemas.ts';
import { addHealthRoute } from './monitoring.ts';
import { SECURITY_HEADERS } from './visit/guard.ts';
import { sendPage } from './visit/layout.ts';
import { beginVisit } from './visit/visit.ts';
import { addWebApp } from './web-app.ts';

const WEB_ROOT = fileURLToPath(new URL('../../web/', import.meta.url));

type Routes = (app: FastifyInstance) => void;

interface AdminSetup {
  readonly log: Log;
  readonly health: Health;
  /** Makes the server that the listeners hand their connections to. */
  readonly createServer: (admin: AdminHandler) => Server;
  /** Every admitted client may use these. */
  readonly addPages: Routes;
  /** These share one scope, and so the API's guard. */
  readonly addApi: Routes;
}

function routeToFastify(exchange: Exchange, handler: FastifyServerFactoryHandler): void {
  const { incoming, outgoing, received } = exchange;
  beginVisit(exchange);
  incoming.url = received.target.path;
  // Privoxy's pages answer any method as they do GET.
  const keepsMethod = incoming.url.startsWith('/api/') || incoming.method === 'HEAD' || incoming.method === 'OPTIONS';
  if (!keepsMethod) incoming.method = 'GET';
  handler(incoming, outgoing);
}

/** The one Fastify instance. Its server sends every request through the pipeline, which hands back the admin ones. */
export async function createAdminApp({ log, health, createServer, addPages, addApi }: AdminSetup): Promise<Server> {
  const loggerInstance: FastifyBaseLogger = log.logger.child({}, { level: 'warn' });
  const app = fastify({
    loggerInstance,
    schemaController: { compilersFactory: LAZY_COMPILERS },
    serverFactory: (handler) => createServer((exchange) => routeToFastify(exchange, handler)),
    // The HTTP server has its own.
    clientErrorHandler: () => undefined,
  });
  app.addHook('onRequest', async (_request, reply) => {
    reply.headers(SECURITY_HEADERS);
  });
  app.setNotFoundHandler((request, reply) => {
    if (request.url.startsWith('/api/')) return reply.code(404).send({ message: 'The API has no such route.' });
    return sendPage(reply, {
      status: 404,
      title: 'No such page',
      content: html`<p>Privet has no page at this address.</p>`,
    });
  });
  await app.register(fastifyStatic, { root: WEB_ROOT, serve: false, cacheControl: false, dotfiles: 'deny' });
  await app.register(async (scope) => addPages(scope));
  await app.register(async (scope) => addApi(scope));
  addHealthRoute(app, health);
  addWebApp(app, WEB_ROOT);
  await app.ready();
  return app.server;
}
