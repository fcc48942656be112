import type { IncomingMessage, Server, ServerResponse } from 'node:http';
import { fileURLToPath } from 'node:url';
import fastifyStatic from '@fastify/static';
import { type FastifyBaseLogger, type FastifyInstance, fastify } from 'fastify';
import type { Log } from '../base/log.ts';
import type { Health } from '../listen/health.ts';
import type { AdminHandler } from '../listen/serve.ts';
import { html } from '../pages/html.ts';
import { LAZY_COMPILERS } from './lazy-schemas.ts';
import { addHealthRoute } from './monitoring.ts';
import { SECURITY_HEADERS } from './visit/guard.ts';
import { sendPage } from './visit/layout.ts';
import { beginVisit } from './visit/visit.ts';
import { addWebApp } from './web-app.ts';

const WEB_ROOT = fileURLToPath(new URL('../../web/', import.meta.url));

type Routes = (app: FastifyInstance) => void | Promise<void>;

interface AdminSetup {
  readonly log: Log;
  readonly health: Health;
  /** The one that the listeners hand their connections to. */
  readonly server: Server;
  /** Every admitted client may use these. */
  readonly addPages: Routes;
  /** These share one scope, and so the API's guard. */
  readonly addApi: Routes;
}

function routingTo(app: FastifyInstance): AdminHandler {
  return (exchange, incoming, outgoing) => {
    const { path } = exchange.received.target;
    const { method } = exchange.arrival;
    // Privoxy's pages answer any method as they do GET.
    const keepsMethod = path.startsWith('/api/') || method === 'HEAD' || method === 'OPTIONS';
    Object.assign(incoming, { url: path, method: keepsMethod ? method : 'GET' });
    beginVisit(incoming, exchange);
    // Fastify takes the objects of either protocol, but its types follow the server's.
    app.routing(incoming as IncomingMessage, outgoing as ServerResponse);
  };
}

/** The one Fastify instance. Every request goes through the engine first, and only the admin ones come to the handler. */
export async function createAdminApp({ log, health, server, addPages, addApi }: AdminSetup): Promise<AdminHandler> {
  const loggerInstance: FastifyBaseLogger = log.logger.child({}, { level: 'warn' });
  const app = fastify({
    loggerInstance,
    schemaController: { compilersFactory: LAZY_COMPILERS },
    serverFactory: () => server,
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
  return routingTo(app);
}
