import type { FastifyInstance } from 'fastify';
import { getSession } from '../../../shared/api/session.ts';
import { formatEndpoint } from '../../../shared/syntax/route.ts';
import { proxyAddressFor } from '../visit.ts';
import { route } from './route.ts';

export function addSessionRoutes(app: FastifyInstance, token: string): void {
  route(app, getSession, ({ exchange }) => {
    const { settings, files } = exchange.snapshot;
    const address = proxyAddressFor(exchange);
    return {
      token,
      version: exchange.services.version,
      canEdit: settings.enableEditActions,
      canToggle: settings.enableRemoteToggle,
      proxy: { ...address, pacUrl: `http://${formatEndpoint(address)}/proxy.pac` },
      files: files.map(({ kind, path }) => ({ kind, path })),
    };
  });
}
