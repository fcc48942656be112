import type { Static, TSchema } from '@sinclair/typebox';

/** One route of the JSON API. The server validates with its schemas, and the app takes its types from them. */
export interface Endpoint {
  /** Whatever changes something is never a GET. */
  readonly method: 'GET' | 'POST' | 'PUT' | 'DELETE';
  readonly path: `/api/${string}`;
  readonly summary: string;
  readonly query?: TSchema;
  readonly body?: TSchema;
  readonly response: TSchema;
}

export type QueryOf<E extends Endpoint> = E extends { query: TSchema } ? Static<E['query']> : undefined;
export type BodyOf<E extends Endpoint> = E extends { body: TSchema } ? Static<E['body']> : undefined;
export type ResponseOf<E extends Endpoint> = Static<E['response']>;

/** Carries the token of `/api/session` on every change. */
export const TOKEN_HEADER = 'x-privet-token';
