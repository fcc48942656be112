import { randomBytes } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { FastifyInstance } from 'fastify';
import { APP_PATHS } from '../../shared/api/navigation.ts';
import { contentSecurityPolicy } from './visit/guard.ts';

/** What web/vite.config.ts puts where the page needs its nonce. */
const NONCE_PLACEHOLDER = '__NONCE__';

/** Serves the built React app from `root`. Its files hold no data; the API has the guard. */
export function addWebApp(app: FastifyInstance, root: string): void {
  for (const path of APP_PATHS) {
    app.get(path, async (_request, reply) => {
      const nonce = randomBytes(16).toString('base64');
      const page = await readFile(join(root, 'index.html'), 'utf8');
      reply.header('Content-Security-Policy', contentSecurityPolicy(nonce)).type('text/html; charset=utf-8');
      return page.replaceAll(NONCE_PLACEHOLDER, nonce);
    });
  }
  for (const name of ['privet.css', 'server-pages.css', 'phone-check.js']) {
    app.get(`/${name}`, (_request, reply) => reply.header('Cache-Control', 'no-cache').sendFile(name));
  }
  app.get<{ Params: { '*': string } }>('/assets/*', (request, reply) =>
    // Their names change with their content.
    reply.header('Cache-Control', 'max-age=31536000, immutable').sendFile(request.params['*'], join(root, 'assets')),
  );
}
