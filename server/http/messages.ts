// What passes between the listeners, the engine and the upstream. None of it shows which protocol carries it.

import type { Target } from '../../shared/rules/target.ts';
import type { Body } from './body.ts';
import type { Client } from './client.ts';
import { type HeaderList, namedAnyOf } from './headers.ts';

export type Protocol = 'HTTP/1.0' | 'HTTP/1.1' | 'HTTP/2';

/** `tunnel` is CONNECT; `upgrade` asks to leave HTTP, as WebSocket does. Both take over the client's connection. */
export type RequestKind = 'plain' | 'tunnel' | 'upgrade';

export interface ResponseHead {
  status: number;
  statusText: string;
  readonly headers: HeaderList;
}

interface RequestParts {
  readonly kind: RequestKind;
  readonly method: string;
  readonly headers: HeaderList;
  readonly body: Body | undefined;
  /** The client wants its connection to stay open. */
  readonly keepsAlive: boolean;
  /** Aborted when the client leaves. It may outlive the request, so a listener must be removed again. */
  readonly signal: AbortSignal;
}

/** A request as a listener read it. */
export interface ClientRequest extends RequestParts {
  readonly client: Client;
  readonly protocol: Protocol;
  /** As in an HTTP/1 request line: a URL, a path, or host and port. */
  readonly address: string;
  /** Sends the client an interim response, such as "103 Early Hints". */
  readonly inform: (head: ResponseHead) => void;
}

/** A request after the rules. Of the headers that frame a body, only `Content-Length` can be relied on. */
export interface SiteRequest extends RequestParts {
  readonly target: Target;
  /** "1.1" leaves the protocol to negotiation. */
  readonly version: '1.0' | '1.1';
  readonly acceptsTrailers: boolean;
  /** Hears of the site's interim responses. */
  readonly inform: (head: SiteHead) => void;
}

export interface SiteHead extends ResponseHead {
  readonly protocol: Protocol;
}

export interface SiteResponse extends SiteHead {
  readonly body: Body;
  /** The IP address that it came from, which is a forwarder's where the route has one. */
  readonly address?: string;
}

/** A response for a listener to send. Framing it is the listener's job. */
export interface ClientResponse extends ResponseHead {
  /** For `Content-Length`, where it is known. That of a HEAD response has no body behind it. */
  readonly length: string | undefined;
  readonly body: Body;
  /** It is to be sent as HTTP/1.0, where the protocol allows. */
  readonly isDowngraded: boolean;
}

export function hasBody(method: string, status: number): boolean {
  return method !== 'HEAD' && status >= 200 && status !== 204 && status !== 304;
}

/** Sending one of these twice does no more than sending it once. */
const IDEMPOTENT_METHODS = new Set(['GET', 'HEAD', 'OPTIONS', 'TRACE', 'PUT', 'DELETE']);

export function isIdempotent(method: string): boolean {
  return IDEMPOTENT_METHODS.has(method);
}

export function isRead(method: string): boolean {
  return method === 'GET' || method === 'HEAD';
}

export function isReadOnly(method: string): boolean {
  return isRead(method) || method === 'OPTIONS';
}

export function isGrpc(headers: HeaderList): boolean {
  return /^application\/grpc($|[+;])/i.test(headers.get('content-type') ?? '');
}

const isAboutLogin = namedAnyOf('authorization', 'proxy-authorization', 'www-authenticate', 'proxy-authenticate');
const BOUND_SCHEME = /(^|,)[ \t]?(ntlm|negotiate)($|[ ,])/i;

/** Whether a message asks for or sends NTLM or Negotiate, which log in a connection and not a request. */
export function concernsConnectionLogin({ entries }: HeaderList): boolean {
  return entries.some((header) => isAboutLogin(header) && BOUND_SCHEME.test(header[1]));
}
