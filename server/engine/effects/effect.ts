import type { ActionName } from '../../../shared/actions/catalogue.ts';
import type { BodyTransform } from '../../http/body.ts';
import type { Reply } from '../../http/reply.ts';
import type { Exchange, ProxyResponse } from '../exchange/exchange.ts';

/** Is given each decoded piece of one body in turn. It may hold bytes back, and gives them up with the last piece. */
export type BodyRewrite = (piece: Buffer, isLast: boolean) => Buffer | Promise<Buffer>;

/** A `page` is a document that a browser will show and run. `markup` may be less, or XHTML, and takes no script. */
export type PageKind = 'page' | 'markup';

/** What is known of a body before the head of its response is sent. */
export interface BodyFacts {
  /** It comes as one piece. */
  readonly isWhole: boolean;
  /** Undefined for all that is not HTML. */
  readonly kind: PageKind | undefined;
  /** Its first bytes. */
  readonly start: string;
}

/** An effect's wish to rewrite a body. Making one must be cheap and change nothing, as it may not be taken up. */
export interface BodyOffer {
  /** It needs the body whole, and gets it so unless that is over `buffer-limit`. */
  readonly waits?: boolean;
  /** As many bytes come out as go in. */
  readonly keepsLength?: boolean;
  /** Called at most once, and may still change the headers. Undefined where there is nothing to do after all. */
  readonly start: (facts: BodyFacts) => BodyRewrite | undefined;
}

export function forWholeBody(rewrite: (body: Buffer) => Buffer | Promise<Buffer>): BodyOffer {
  return { waits: true, start: ({ isWhole }) => (isWhole ? rewrite : undefined) };
}

interface StreamStage {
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
  /** Offers to rewrite the decoded body. With `mayBePage`, only its start can still show that it is no HTML page. */
  readonly body: (exchange: Exchange, response: ProxyResponse, mayBePage: boolean) => BodyOffer | undefined;
  /** Works on the bytes as they are sent, also where Privet answers itself. */
  readonly stream: (exchange: Exchange) => StreamStage | undefined;
}

export interface Effect extends Partial<Phases> {
  /** It runs where any of these actions is enabled. */
  readonly when: readonly ActionName[] | 'always';
  /** Whatever the response, its `body` phase will make no offer. The request can then stay as it is. */
  readonly isIdle?: (exchange: Exchange) => boolean;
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
