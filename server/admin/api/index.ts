import { randomBytes, timingSafeEqual } from 'node:crypto';
import type { FastifyError, FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import type { Problem } from '../../../shared/api/common.ts';
import { TOKEN_HEADER } from '../../../shared/api/endpoint.ts';
import { SaveError } from '../../config/live-config.ts';
import { isLoopbackClient, isSameOrigin } from '../guard.ts';
import { exchangeOf } from '../visit.ts';
import { addActivityRoutes } from './activity/index.ts';
import { addEditorRoutes } from './editor/index.ts';
import { addHttpsRoutes } from './https/index.ts';
import { addListRoutes } from './lists/index.ts';
import { addPresetRoutes } from './presets.ts';
import { ApiError } from './route.ts';
import { addSessionRoutes } from './session.ts';

const SAVE_STATUSES = { conflict: 409, invalid: 422, unwritable: 507 } as const;

function carriesToken({ headers }: FastifyRequest, token: string): boolean {
  const sent = Buffer.from(String(headers[TOKEN_HEADER] ?? ''));
  return sent.length === token.length && timingSafeEqual(sent, Buffer.from(token));
}

function sendProblem(error: FastifyError, request: FastifyRequest, reply: FastifyReply): FastifyReply {
  const problem: Problem = { message: error.message };
  if (error instanceof SaveError) {
    return reply.code(SAVE_STATUSES[error.kind]).send({ ...problem, diagnostics: error.diagnostics });
  }
  if (error.statusCode === undefined) request.log.error({ err: error }, 'an API request failed');
  return reply.code(error.statusCode ?? 500).send(problem);
}

/** The JSON API, behind its guard. */
export async function api(app: FastifyInstance): Promise<void> {
  const token = randomBytes(24).toString('base64url');
  app.setErrorHandler(sendProblem);
  app.addHook('onRequest', async (request) => {
    const exchange = exchangeOf(request);
    if (!isLoopbackClient(exchange)) throw new ApiError(403, 'Only a client on this machine may use the admin app.');
    if (!isSameOrigin(exchange)) throw new ApiError(403, "Another site's page may not use the API.");
    const isChange = request.method !== 'GET' && request.method !== 'HEAD';
    if (isChange && !carriesToken(request, token)) {
      throw new ApiError(403, `A change needs the token of /api/session in the header ${TOKEN_HEADER}.`);
    }
  });

  addSessionRoutes(app, token);
  addPresetRoutes(app);
  addEditorRoutes(app);
  addActivityRoutes(app);
  addListRoutes(app);
  addHttpsRoutes(app);
}
