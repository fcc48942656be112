import type { Server } from 'node:http';
import { fileURLToPath } from 'node:url';
import fastifyStatic from '@fastify/static';
import { type FastifyBaseLogger, type FastifyServerFactoryHandler, fastify } from 'fastify';
import type { Exchange } from '../engine/exchange/exchange.ts';
import { createHttpServer } from '../listen/http1.ts';
import { html } from '../pages/html.ts';
import type { Services } from '../services.ts';
import { api } from './api/index.ts';
import { cgiPages } from './cgi/index.ts';
import { LAZY_COMPILERS } from './lazy-schemas.ts';
import { addHealthRoute, addMetricsRoute } from './monitoring.ts';
import { SECURITY_HEADERS } from './visit/guard.ts';
import { sendPage } from './visit/layout.ts';
import { beginVisit } from './visit/visit.ts';
import { addWebApp } from './web-app.ts';

const WEB_ROOT = fileURLToPath(new URL('../../web/', import.meta.url));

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
export async function createServer(services: Services): Promise<Server> {
  const loggerInstance: FastifyBaseLogger = services.log.logger.child({}, { level: 'warn' });
  const app = fastify({
    loggerInstance,
    schemaController: { compilersFactory: LAZY_COMPILERS },
    serverFactory: (handler) => createHttpServer(services, (exchange) => routeToFastify(exchange, handler)),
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
  await app.register(cgiPages);
  await app.register(async (guarded) => {
    // In one scope with the API, the metrics are behind its guard.
    await api(guarded);
    addMetricsRoute(guarded, services);
  });
  addHealthRoute(app, services);
  addWebApp(app, WEB_ROOT);
  await app.ready();
  return app.server;
}
