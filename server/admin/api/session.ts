import type { FastifyInstance } from 'fastify';
import { getSession, logIn, logOut } from '../../../shared/api/session.ts';
import { formatEndpoint } from '../../../shared/syntax/route.ts';
import { sessionCookie } from '../access/credentials.ts';
import { type Logins, SESSION_SECONDS } from '../access/logins.ts';
import { isLoopbackClient } from '../visit/guard.ts';
import { proxyAddressFor } from '../visit/visit.ts';
import { route } from './route.ts';

export function addSessionRoutes(app: FastifyInstance, logins: Logins, token: string, version: string): void {
  route(app, getSession, ({ exchange }) => {
    const { settings, files } = exchange.snapshot;
    const address = proxyAddressFor(exchange);
    return {
      token,
      version,
      isRemote: !isLoopbackClient(exchange),
      canEdit: settings.enableEditActions,
      canToggle: settings.enableRemoteToggle,
      proxy: { ...address, pacUrl: `http://${formatEndpoint(address)}/proxy.pac` },
      files: files.map(({ kind, path }) => ({ kind, path })),
    };
  });
  route(app, logIn, async ({ exchange, body, reply }) => {
    reply.header('Set-Cookie', sessionCookie(await logins.logIn(exchange, body.password), SESSION_SECONDS));
    return {};
  });
  route(app, logOut, ({ exchange, reply }) => {
    logins.logOut(exchange);
    reply.header('Set-Cookie', sessionCookie('', 0));
    return {};
  });
}
