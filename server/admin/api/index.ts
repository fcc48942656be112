import { randomBytes } from 'node:crypto';
import type { FastifyError, FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import type { Problem } from '../../../shared/api/common.ts';
import { SaveError } from '../../config/live-config.ts';
import type { Logins } from '../access/logins.ts';
import { ApiError } from '../visit/api-error.ts';
import { guardApi } from './guard.ts';
import { addOpenApi } from './openapi.ts';
import { addSessionRoutes } from './session.ts';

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

/** Puts all routes of this scope behind the API's guard, and adds those that log in and describe the others. */
export async function setUpApi(app: FastifyInstance, logins: Logins, version: string): Promise<void> {
  const token = randomBytes(24).toString('base64url');
  app.setErrorHandler(sendProblem);
  guardApi(app, logins, token);
  await addOpenApi(app, version);
  addSessionRoutes(app, logins, token, version);
}
