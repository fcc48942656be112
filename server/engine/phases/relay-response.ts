import { causeOf } from '../../base/system-error.ts';
import { Body, Malformed } from '../../http/body.ts';
import { Failure } from '../../http/failure.ts';
import { HeaderList, isValidHeader, namedAnyOf } from '../../http/headers.ts';
import { removeHopByHop } from '../../http/hop-by-hop.ts';
import type { ClientResponse, SiteHead, SiteResponse } from '../../http/messages.ts';
import { mediaTypeOf } from '../effects/content-types.ts';
import type { LineFilters } from '../effects/line-filters.ts';
import type { Effects } from '../effects/registry.ts';
import { tagResponse } from '../effects/tagging.ts';
import type { Exchange, ProxyResponse } from '../exchange/exchange.ts';
import { canAskAgain, RANGE_HEADERS } from './rewritable-request.ts';
import { bodyOffersFor, type Rewritten, rewriteBody } from './rewrite-body.ts';
import { respondLocally, withStreamStages } from './stream-stages.ts';

export interface RelayParts {
  readonly effects: Effects;
  readonly lines: LineFilters;
}

type AskSite = () => Promise<SiteResponse>;

/** `Trailer` stays, for the listener to judge. */
const isFraming = namedAnyOf('connection', 'content-length', 'transfer-encoding');

function toProxyResponse(response: SiteResponse): ProxyResponse {
  const { protocol, status, statusText, headers: received, body, address } = response;
  const headers = new HeaderList(received.entries);
  return {
    protocol,
    status,
    statusText,
    headers,
    body,
    address,
    received,
    receivedStatus: status,
    isDowngraded: false,
  };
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

/** Takes in the head of the site's response. Gives Privet's own answer where a tag calls for one. */
function receive(
  exchange: Exchange,
  response: ProxyResponse,
  { effects, lines }: RelayParts,
): ClientResponse | undefined {
  exchange.response = response;
  if (exchange.arrival.signal.aborted) throw new Failure('no-response', 'The client left.');
  const actionsBefore = exchange.decision.actions;
  tagResponse(exchange, response, lines);
  const reply = exchange.decision.actions === actionsBefore ? undefined : effects.answerLocally(exchange);
  if (reply) return respondLocally(exchange, effects, reply);
  rewriteHead(exchange, response, effects);
  return undefined;
}

function send(exchange: Exchange, response: ProxyResponse, effects: Effects, rewritten?: Rewritten): ClientResponse {
  const { status, statusText, headers, received, isDowngraded } = response;
  const { body, length } = rewritten ?? { body: response.body, length: received.get('content-length') };
  const isLost = body.failure instanceof Malformed || (body.failure !== undefined && !body.hasWaiting);
  if (isLost) throw new Failure('bad-response', causeOf(body.failure));
  const outgoing = { status, statusText, headers, length, body, isDowngraded };
  return status === 101 ? outgoing : withStreamStages(exchange, effects, outgoing);
}

function rewriteIfOffered(
  exchange: Exchange,
  response: ProxyResponse,
  effects: Effects,
): Promise<Rewritten | undefined> | undefined {
  const offers = response.receivedStatus === 206 ? [] : bodyOffersFor(exchange, response, effects);
  return offers.length > 0 ? rewriteBody(exchange, response, offers) : undefined;
}

/** Rewriting moves every byte, so such a part would not fit what the client has. Several parts do not tell their type. */
function mayBePartOfRewritten(exchange: Exchange, response: ProxyResponse, effects: Effects): boolean {
  if (response.receivedStatus !== 206 || !canAskAgain(exchange) || !effects.mayRewriteBody(exchange)) return false;
  return mediaTypeOf(response) === 'multipart/byteranges' || bodyOffersFor(exchange, response, effects).length > 0;
}

/** Asks for the whole in place of a part. Where that turns out to pass as it is, the client gets its part after all. */
async function relayWhole(exchange: Exchange, askSite: AskSite, parts: RelayParts): Promise<ClientResponse> {
  const { effects } = parts;
  const { headers } = exchange.request;
  const withRange = headers.entries;
  for (const name of RANGE_HEADERS) headers.remove(name);
  exchange.response?.body.cancel();
  const whole = toProxyResponse(await askSite());
  const ownAnswer = receive(exchange, whole, parts);
  if (ownAnswer) return ownAnswer;
  const rewritten = await rewriteIfOffered(exchange, whole, effects);
  if (rewritten) return send(exchange, whole, effects, rewritten);

  headers.entries = withRange;
  whole.body.cancel();
  const part = toProxyResponse(await askSite());
  return (
    receive(exchange, part, parts) ?? send(exchange, part, effects, await rewriteIfOffered(exchange, part, effects))
  );
}

/** Turns the site's response into the client's: tag, rewrite the head, then pass the body on or rewrite it. */
export async function relayResponse(exchange: Exchange, askSite: AskSite, parts: RelayParts): Promise<ClientResponse> {
  const { effects } = parts;
  const response = toProxyResponse(await askSite());
  const ownAnswer = receive(exchange, response, parts);
  if (ownAnswer) return ownAnswer;
  if (mayBePartOfRewritten(exchange, response, effects)) return relayWhole(exchange, askSite, parts);
  return send(exchange, response, effects, await rewriteIfOffered(exchange, response, effects));
}
