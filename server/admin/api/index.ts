import { randomBytes } from 'node:crypto';
import type { FastifyError, FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import type { Problem } from '../../../shared/api/common.ts';
import { SaveError } from '../../config/live-config.ts';
import { Logins } from '../access/logins.ts';
import { addActivityRoutes } from './activity/index.ts';
import { addCheckRoutes } from './check.ts';
import { addEditorRoutes } from './editor/index.ts';
import { guardApi } from './guard.ts';
import { addHttpsRoutes } from './https/index.ts';
import { addListRoutes } from './lists/index.ts';
import { addOpenApi } from './openapi.ts';
import { addPresetRoutes } from './presets.ts';
import { ApiError } from './route.ts';
import { addSessionRoutes } from './session.ts';
import { addTraceRoutes } from './trace.ts';
import { addUpgradeRoutes } from './upgrade.ts';

const SAVE_STATUSES = { conflict: 409, invalid: 422, unwritable: 507 } as const;

function sendProblem(error: FastifyError, request: FastifyRequest, reply: FastifyReply): FastifyReply {
  const problem: Problem = { message: error.message };
  if (error instanceof SaveError) {
    return reply.code(SAVE_STATUSES[error.kind]).send({ ...problem, diagnostics: error.diagnostics });
  }
  if (error instanceof ApiError) reply.headers(error.headers);
  // Not Basic, which would make browsers ask for the password themselves and then send it to every page.
  if (error.statusCode === 401) reply.header('WWW-Authenticate', 'Bearer realm="Privet"');
  if (error.statusCode === undefined) request.log.error({ err: error }, 'an API request failed');
  return reply.code(error.statusCode ?? 500).send(problem);
}

/** The JSON API, behind its guard. */
export async function api(app: FastifyInstance): Promise<void> {
  const token = randomBytes(24).toString('base64url');
  app.setErrorHandler(sendProblem);
  const logins = new Logins();
  guardApi(app, logins, token);

  addOpenApi(app);
  addSessionRoutes(app, logins, token);
  addTraceRoutes(app);
  addPresetRoutes(app);
  addEditorRoutes(app);
  addActivityRoutes(app);
  addListRoutes(app);
  addHttpsRoutes(app);
  addCheckRoutes(app);
  addUpgradeRoutes(app);
}
