import { causeOf } from '../../base/system-error.ts';
import type { Unzstd } from '../../filtering/decode.ts';
import { Body } from '../../http/body.ts';
import { Failure } from '../../http/failure.ts';
import { HeaderList, isValidHeader, namedAnyOf } from '../../http/headers.ts';
import { removeHopByHop } from '../../http/hop-by-hop.ts';
import type { ClientResponse, SiteHead, SiteResponse } from '../../http/messages.ts';
import type { BodyRewrite } from '../effects/effect.ts';
import type { LineFilters } from '../effects/line-filters.ts';
import type { Effects } from '../effects/registry.ts';
import { tagResponse } from '../effects/tagging.ts';
import type { Exchange, ProxyResponse } from '../exchange/exchange.ts';
import { bodyRewritesFor, respondLocally, rewriteBody, withStreamStages } from './response-body.ts';

export interface RelayParts {
  readonly effects: Effects;
  readonly lines: LineFilters;
  readonly workers: Unzstd;
}

/** `Trailer` stays, for the listener to judge. */
const isFraming = namedAnyOf('connection', 'content-length', 'transfer-encoding');

function toProxyResponse({ protocol, status, statusText, headers: received, body }: SiteResponse): ProxyResponse {
  const headers = new HeaderList(received.entries);
  return { protocol, status, statusText, headers, body, received, receivedStatus: status, isDowngraded: false };
}

function rewriteHead(exchange: Exchange, response: ProxyResponse, effects: Effects): void {
  const { headers } = response;
  const keepsProxyAuthentication =
    exchange.snapshot.settings.forwardProxyAuthentication &&
    exchange.route?.parent !== undefined &&
    !exchange.client.tunnel;
  removeHopByHop(headers, { keepsProxyAuthentication, keepsUpgrade: response.status === 101 });
  const untouched = headers.entries;
  for (const effect of effects.planFor(exchange.decision.actions).response) effect(exchange, response);
  const invalid = headers.entries === untouched ? undefined : headers.entries.find((header) => !isValidHeader(header));
  if (invalid) throw new Failure('bad-response', `A rule made the header ${JSON.stringify(invalid.join(': '))}.`);
  headers.removeWhere(isFraming);
}

/** The actions on headers hold for an interim response too. One that they spoil is left out, as it is only a hint. */
export function relayInterim(exchange: Exchange, head: SiteHead, effects: Effects): void {
  const response = toProxyResponse({ ...head, body: Body.of() });
  try {
    rewriteHead(exchange, response, effects);
  } catch (error) {
    if (error instanceof Failure) return;
    throw error;
  }
  if (!response.isDowngraded && response.status === head.status) exchange.arrival.inform(response);
}

function brokeOff(cause: unknown): Failure {
  return new Failure('bad-response', causeOf(cause));
}

/** Undefined where the body turns out too large; it is then still all there to be streamed. */
async function bufferAndRewrite(
  exchange: Exchange,
  response: ProxyResponse,
  rewrites: readonly BodyRewrite[],
  workers: Unzstd,
): Promise<Buffer | undefined> {
  const fits = await response.body.gather(exchange.snapshot.settings.bufferLimit).catch((error: unknown) => {
    throw brokeOff(error);
  });
  return fits ? rewriteBody(exchange, response, response.body.take(), rewrites, workers) : undefined;
}

/** Turns the site's response into the client's: tag, rewrite the head, then stream, or buffer and filter. */
export async function relayResponse(
  exchange: Exchange,
  fromSite: SiteResponse,
  { effects, lines, workers }: RelayParts,
): Promise<ClientResponse> {
  const response = toProxyResponse(fromSite);
  exchange.response = response;
  if (exchange.arrival.signal.aborted) throw new Failure('no-response', 'The client left.');
  const actionsBefore = exchange.decision.actions;
  tagResponse(exchange, response, lines);
  const reply = exchange.decision.actions === actionsBefore ? undefined : effects.answerLocally(exchange);
  if (reply) return respondLocally(exchange, effects, reply);
  rewriteHead(exchange, response, effects);

  const rewrites = bodyRewritesFor(exchange, response, effects);
  const rewritten = rewrites.length > 0 ? await bufferAndRewrite(exchange, response, rewrites, workers) : undefined;
  if (response.body.failure) throw brokeOff(response.body.failure);
  const { status, statusText, headers, received, isDowngraded } = response;
  const body = rewritten ? Body.of(rewritten, response.body.trailers) : response.body;
  const length = rewritten ? String(rewritten.length) : received.get('content-length');
  const outgoing = { status, statusText, headers, length, body, isDowngraded };
  return status === 101 ? outgoing : withStreamStages(exchange, effects, outgoing, response);
}
