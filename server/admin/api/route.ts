import type { Readable } from 'node:stream';
import type { FastifyInstance, FastifyReply } from 'fastify';
import type { BodyOf, Endpoint, QueryOf, ResponseOf } from '../../../shared/api/endpoint.ts';
import type { Exchange } from '../../engine/exchange/exchange.ts';
import { identityOf } from '../../engine/exchange/identity.ts';
import type { Question } from '../../engine/trace/trace-request.ts';
import { ApiError } from '../visit/api-error.ts';
import { exchangeOf } from '../visit/visit.ts';

declare module 'fastify' {
  interface FastifyContextConfig {
    readonly endpoint?: Endpoint;
  }
}

const DEFAULT_BODY_LIMIT = 2 ** 20;

interface Call<E extends Endpoint> {
  readonly query: QueryOf<E>;
  readonly body: BodyOf<E>;
  readonly exchange: Exchange;
  readonly reply: FastifyReply;
}

/** An endpoint with `produces` answers with bytes; see `asDownload`. */
type Answer<E extends Endpoint> = E extends { produces: string } ? string | Buffer | Readable : ResponseOf<E>;

export function route<E extends Endpoint>(
  app: FastifyInstance,
  endpoint: E,
  handle: (call: Call<E>) => Answer<E> | Promise<Answer<E>>,
): void {
  const { method, path, query, body, bodyLimit = DEFAULT_BODY_LIMIT, produces } = endpoint;
  app.route({
    method,
    url: path,
    bodyLimit,
    config: { endpoint },
    schema: { ...(query && { querystring: query }), ...(body && { body }) },
    handler: async (request, reply) => {
      // Fastify has checked both against the endpoint's schemas.
      const answer = await handle({
        query: request.query as QueryOf<E>,
        body: request.body as BodyOf<E>,
        exchange: exchangeOf(request),
        reply,
      });
      if (produces !== undefined && !reply.hasHeader('Content-Type')) reply.type(produces);
      return answer;
    },
  });
}

/** Makes the browser save the answer as a file. */
export function asDownload(reply: FastifyReply, name: string): void {
  reply.header('Content-Disposition', `attachment; filename="${name.replace(/[^\w.-]/g, '_')}"`);
}

export function requireEditing({ snapshot }: Exchange): void {
  if (!snapshot.settings.enableEditActions) {
    throw new ApiError(403, 'Editing is off. Put "enable-edit-actions 1" in the main configuration to turn it on.');
  }
}

/** The client that a call is about: the one with this name or address, or else the caller. */
export function askedClient(exchange: Exchange, device: string | undefined): Question['client'] {
  const { listener } = exchange.client;
  if (device === undefined) return { host: identityOf(exchange), listener };
  const { devices } = exchange.snapshot;
  const host = devices.addressFor(device);
  if (host === undefined) throw new ApiError(400, `There is no such client: ${devices.whyNoAddress(device)}.`);
  return { host, listener };
}
