import type { ActionName } from '../../../shared/actions/catalogue.ts';
import type { BodyTransform } from '../../http/body.ts';
import type { Reply } from '../../http/reply.ts';
import type { Exchange, ProxyResponse } from '../exchange/exchange.ts';

export type BodyRewrite = (body: Buffer) => Buffer | Promise<Buffer>;

export interface StreamStage {
  readonly transform: BodyTransform;
  /** As many bytes come out as go in, so the response can keep its `Content-Length`. */
  readonly keepsLength: boolean;
}

/** What an action does in each phase that it takes part in. */
export interface Phases {
  /** Changes the request before it is answered or forwarded. */
  readonly request: (exchange: Exchange) => void;
  /** Answers the request here. The first effect that does, ends it. */
  readonly answer: (exchange: Exchange) => Reply | undefined;
  /** Changes the head of the site's response. */
  readonly response: (exchange: Exchange, response: ProxyResponse) => void;
  /** Asks for the whole, decoded body, to rewrite it. */
  readonly body: (exchange: Exchange, response: ProxyResponse) => BodyRewrite | undefined;
  /** Works on the body while it is sent. There is no `response` where Privet answered itself. */
  readonly stream: (exchange: Exchange, response?: ProxyResponse) => StreamStage | undefined;
}

export interface Effect extends Partial<Phases> {
  /** It runs where any of these actions is enabled. */
  readonly when: readonly ActionName[] | 'always';
}

/** The parameter of an action, as bytes. */
export function parameterOf({ decision }: Exchange, action: ActionName): string {
  return decision.actions.value(action) ?? '';
}

/** The parameter of an action for comparing with its keywords, which ignore case. */
export function keywordOf(exchange: Exchange, action: ActionName): string {
  return parameterOf(exchange, action).toLowerCase();
}

/** For `header.update`: "block" removes the header, and any other parameter replaces its value. */
export function blockOrReplace(exchange: Exchange, action: ActionName): () => string | undefined {
  return () => (keywordOf(exchange, action) === 'block' ? undefined : parameterOf(exchange, action));
}
