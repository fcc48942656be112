import { timingSafeEqual } from 'node:crypto';
import type { ServerResponse } from 'node:http';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { TOKEN_HEADER } from '../../../shared/api/endpoint.ts';
import { isRead } from '../../http/messages.ts';
import type { Logins, Pass } from '../access/logins.ts';
import { ApiError } from '../visit/api-error.ts';
import { isLoopbackClient, isSameOrigin } from '../visit/guard.ts';
import { exchangeOf } from '../visit/visit.ts';

const RECHECK_MILLISECONDS = 1000;

function carriesToken({ headers }: FastifyRequest, token: string): boolean {
  const sent = Buffer.from(String(headers[TOKEN_HEADER] ?? ''));
  return sent.length === token.length && timingSafeEqual(sent, Buffer.from(token));
}

/** A request that lasts, such as a large export, must not outlive the login that began it. */
function cutOffWithPass(outgoing: ServerResponse, stillHolds: Pass): void {
  if (outgoing.closed) return;
  const timer = setInterval(async () => {
    if (!(await stillHolds().catch(() => false))) outgoing.destroy();
  }, RECHECK_MILLISECONDS);
  outgoing.once('close', () => clearInterval(timer));
}

/** Runs before a body is read, for every route of the API. */
export function guardApi(app: FastifyInstance, logins: Logins, token: string): void {
  app.addHook('onRequest', async (request, reply) => {
    const exchange = exchangeOf(request);
    reply.header('Cross-Origin-Resource-Policy', 'same-origin');
    if (!isSameOrigin(exchange)) throw new ApiError(403, "Another site's page may not use the API.");
    if (request.routeOptions.config.endpoint?.isPublic) return;
    if (!isLoopbackClient(exchange)) cutOffWithPass(reply.raw, await logins.admit(exchange));
    if (!isRead(request.method) && !carriesToken(request, token)) {
      throw new ApiError(403, `A change needs the token of /api/session in the header ${TOKEN_HEADER}.`);
    }
  });
}
