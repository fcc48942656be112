import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Http2ServerRequest, Http2ServerResponse } from 'node:http2';
import type { Settings } from '../../shared/syntax/settings.ts';
import type { Exchange } from '../engine/exchange/exchange.ts';
import type { Answer, Engine } from '../engine/phases/pipeline.ts';
import { BrokenOff } from '../http/body.ts';
import type { ClientRequest, ClientResponse } from '../http/messages.ts';

/** Serves a request for the admin pages, which read and answer it themselves. */
export type AdminHandler = (
  exchange: Exchange,
  incoming: IncomingMessage | Http2ServerRequest,
  outgoing: ServerResponse | Http2ServerResponse,
) => void;

export type Handover = Exclude<Answer, { type: 'response' }>;

/** One request and its answer, in the client's protocol. */
export interface Conversation {
  /** Throws Failure where the request cannot be put in the engine's terms. */
  read(): ClientRequest;
  /** `isLast` where the client cannot be trusted to be in step any more. Rejects with BrokenOff. */
  respond(response: ClientResponse, isLast?: boolean): Promise<void>;
  /** Does what needs more than a response. Throws only while one can still be sent. */
  handOver(exchange: Exchange, answer: Handover): void | Promise<void>;
  /** Ends the response so that the client cannot take what it has for all of it. */
  breakOff(cause: BrokenOff): void;
  /** The listener is called once: when the answer is complete, or the client has left. */
  whenOver(listener: () => void): void;
}

function deliver(conversation: Conversation, exchange: Exchange, response: ClientResponse): Promise<void> | undefined {
  if (exchange.arrival.signal.aborted) return void response.body.cancel();
  exchange.sent = response;
  exchange.status = response.status;
  return conversation.respond(response);
}

async function answer(engine: Engine, conversation: Conversation, exchange: Exchange): Promise<void> {
  let response: ClientResponse;
  try {
    const found = await engine.run(exchange);
    if (found.type !== 'response') return await conversation.handOver(exchange, found);
    response = found.response;
  } catch (error) {
    response = engine.fail(exchange, error);
  }
  await deliver(conversation, exchange, response);
}

/** Takes one request through the engine, whatever protocol it came in. */
export function serve(engine: Engine, conversation: Conversation): void {
  let exchange: Exchange;
  try {
    exchange = engine.open(conversation.read());
  } catch (error) {
    void conversation.respond(engine.refuse(error), true);
    return;
  }
  conversation.whenOver(() => engine.close(exchange));
  answer(engine, conversation, exchange).catch((error: unknown) => {
    const cause = error instanceof BrokenOff ? error : new BrokenOff('It cannot be sent.');
    if (cause === error) exchange.outcome = { verdict: 'failed', reason: 'The response broke off.' };
    else engine.fail(exchange, error);
    conversation.breakOff(cause);
  });
}

const CLIENT_MARGIN_SECONDS = 5;

/** In milliseconds; 0 is none. It is later than the site's, so that a silent site gets its error page out first. */
export function clientSilenceLimit({ socketTimeout }: Settings): number {
  return socketTimeout && (socketTimeout + CLIENT_MARGIN_SECONDS) * 1000;
}
