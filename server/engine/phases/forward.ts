import type { RegexGuard } from '../../../shared/rules/regex-guard.ts';
import { ParseError } from '../../../shared/syntax/diagnostics.ts';
import type { Route } from '../../../shared/syntax/route.ts';
import { Gate, OTHERS_CATCH_UP } from '../../base/lockstep.ts';
import { Failure } from '../../http/failure.ts';
import { HeaderList } from '../../http/headers.ts';
import type { SiteHead, SiteRequest, SiteResponse } from '../../http/messages.ts';
import type { OwnAddresses } from '../../http/own-addresses.ts';
import type { Trip } from '../../upstream/trip.ts';
import { asksParent } from '../../upstream/trip.ts';
import type { Exchange } from '../exchange/exchange.ts';
import { LoopWatch } from './loop-watch.ts';

export interface Upstream {
  /** Gives the response once its head has come. Throws Failure. */
  send(trip: Trip, request: SiteRequest): Promise<SiteResponse>;
}

/** A site could send them without end, and nothing holds it back. */
const MAX_INTERIM_RESPONSES = 100;

function chooseRoute({ snapshot, request, decision, client }: Exchange, guard: RegexGuard): Route {
  // A tag on the CONNECT request may have chosen a route that the requests inside know nothing of.
  const { actions } = client.tunnel && !decision.decidingRule('forward-override') ? client.tunnel.decision : decision;
  try {
    if (decision.isRouteInDoubt) throw new ParseError('a pattern for forward-override took too long');
    return snapshot.routes.choose(request.target, actions, guard);
  } catch (error) {
    if (!(error instanceof ParseError)) throw error;
    throw new Failure('forwarding-failed', `The route cannot be told, so nothing was sent: ${error.message}.`);
  }
}

function toSiteRequest({ request, arrival, received, kind }: Exchange, inform: SiteRequest['inform']): SiteRequest {
  const { method, target, version, headers, body } = request;
  const sent = new HeaderList(received.headers);
  // The length comes from what is really sent, whatever the rules did to that header.
  const length = body === arrival.body ? sent.get('content-length') : body?.wholeLength;
  if (length === undefined) headers.remove('content-length');
  else headers.set('Content-Length', String(length));
  const acceptsTrailers = sent.tokens('te').includes('trailers');
  const { keepsAlive, signal } = arrival;
  return { kind, method, target, version, headers, body, acceptsTrailers, keepsAlive, signal, inform };
}

function isLastHop({ request, received }: Exchange): boolean {
  const countsHops = request.method === 'TRACE' || request.method === 'OPTIONS';
  return countsHops && new HeaderList(received.headers).get('max-forwards') === '0';
}

function isIntercepted({ arrival, client }: Exchange): boolean {
  return arrival.address.startsWith('/') && !client.tunnel;
}

/** Sends requests on their way. Its methods throw Failure. */
export class Forwarder {
  readonly #upstream: Upstream;
  readonly #guard: RegexGuard;
  readonly #ownAddresses: OwnAddresses;
  readonly #responses = new Gate();
  readonly #loops = new LoopWatch();

  constructor(upstream: Upstream, guard: RegexGuard, ownAddresses: OwnAddresses) {
    this.#upstream = upstream;
    this.#guard = guard;
    this.#ownAddresses = ownAddresses;
  }

  /** Chooses the route and notes it on the exchange. */
  planTrip(exchange: Exchange): Trip {
    const { snapshot, client, request, decision, kind } = exchange;
    exchange.route = chooseRoute(exchange, this.#guard);
    const { target } = request;
    const verification = decision.actions.has('ignore-certificate-errors') ? 'unverified' : 'verified';
    const tls = target.scheme === 'https' && kind !== 'tunnel' ? verification : undefined;
    return { snapshot, client, target, route: exchange.route, tls, ownAddresses: this.#ownAddresses };
  }

  async forward(exchange: Exchange, onInterim: SiteRequest['inform']): Promise<SiteResponse> {
    if (isLastHop(exchange)) throw new Failure('not-implemented', 'The request says "Max-Forwards: 0".');
    // All requests are then decided before any is sent.
    await OTHERS_CATCH_UP;
    let interimResponses = 0;
    const inform = (head: SiteHead): void => {
      if (++interimResponses <= MAX_INTERIM_RESPONSES) onInterim(head);
    };
    const trip = this.planTrip(exchange);
    // Credentials for a parent proxy are none of a site's business.
    if (!asksParent(trip)) exchange.request.headers.remove('proxy-authorization');
    const send = (): Promise<SiteResponse> => this.#upstream.send(trip, toSiteRequest(exchange, inform));
    const response = await (isIntercepted(exchange) ? this.#loops.watch(exchange, send) : send());
    // The response may break off, or the client leave, during this wait.
    await this.#responses.pass();
    return response;
  }
}
