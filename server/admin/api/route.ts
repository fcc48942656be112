import type { FastifyInstance, FastifyReply } from 'fastify';
import type { BodyOf, Endpoint, QueryOf, ResponseOf } from '../../../shared/api/endpoint.ts';
import type { Exchange } from '../../proxy/exchange.ts';
import { exchangeOf } from '../visit.ts';

/** Ends an API request with this status and a message for the user. */
export class ApiError extends Error {
  readonly statusCode: number;

  constructor(statusCode: number, message: string) {
    super(message);
    this.statusCode = statusCode;
  }
}

export interface Call<E extends Endpoint> {
  readonly query: QueryOf<E>;
  readonly body: BodyOf<E>;
  readonly exchange: Exchange;
  readonly reply: FastifyReply;
}

export function route<E extends Endpoint>(
  app: FastifyInstance,
  endpoint: E,
  handle: (call: Call<E>) => ResponseOf<E> | Promise<ResponseOf<E>>,
): void {
  const { method, path, query, body } = endpoint;
  app.route({
    method,
    url: path,
    schema: { ...(query && { querystring: query }), ...(body && { body }) },
    handler: async (request, reply) =>
      // Fastify has checked both against the endpoint's schemas.
      handle({
        query: request.query as QueryOf<E>,
        body: request.body as BodyOf<E>,
        exchange: exchangeOf(request),
        reply,
      }),
  });
}

export function requireEditing({ snapshot }: Exchange): void {
  if (!snapshot.settings.enableEditActions) {
    throw new ApiError(403, 'Editing is off. Put "enable-edit-actions 1" in the main configuration to turn it on.');
  }
}
