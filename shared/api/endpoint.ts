import type { Static, TSchema } from '@sinclair/typebox';

/** One route of the JSON API. The server validates with its schemas, and the app takes its types from them. */
export interface Endpoint {
  /** Whatever changes something is never a GET. */
  readonly method: 'GET' | 'POST' | 'PUT' | 'DELETE';
  readonly path: `/api/${string}`;
  readonly summary: string;
  /** Needs neither access nor the token. Only logging in is. */
  readonly isPublic?: boolean;
  readonly query?: TSchema;
  readonly body?: TSchema;
  /** In bytes; 1 MB where absent. */
  readonly bodyLimit?: number;
  readonly response: TSchema;
  /** The media type of an answer that is sent as bytes, such as a download. */
  readonly produces?: string;
}

export type QueryOf<E extends Endpoint> = E extends { query: TSchema } ? Static<E['query']> : undefined;
export type BodyOf<E extends Endpoint> = E extends { body: TSchema } ? Static<E['body']> : undefined;
export type ResponseOf<E extends Endpoint> = Static<E['response']>;

/** The `bodyLimit` of endpoints that take whole rule files. */
export const FILE_BODY_LIMIT = 64 * 2 ** 20;

/** Carries the token of `/api/session` on every change. */
export const TOKEN_HEADER = 'x-privet-token';
