import type { Decision } from '../../../shared/rules/decision.ts';
import type { RegexGuard } from '../../../shared/rules/regex-guard.ts';
import type { Target } from '../../../shared/rules/target.ts';
import { ParseError } from '../../../shared/syntax/diagnostics.ts';
import { isDirect, isSameRoute, type Route } from '../../../shared/syntax/route.ts';
import { Gate, OTHERS_CATCH_UP } from '../../base/lockstep.ts';
import type { AskedAddress } from '../../http/client.ts';
import { Failure } from '../../http/failure.ts';
import { HeaderList } from '../../http/headers.ts';
import type { SiteHead, SiteRequest, SiteResponse } from '../../http/messages.ts';
import type { OwnAddresses } from '../../http/own-addresses.ts';
import { asksParent, type Trip } from '../../upstream/trip.ts';
import type { Exchange } from '../exchange/exchange.ts';
import { LoopWatch } from './loop-watch.ts';
import { leadsToAddress, skipsCertificateCheck } from './named-tunnel.ts';

export interface Upstream {
  /** Gives the response once its head has come. Throws Failure. */
  send(trip: Trip, request: SiteRequest): Promise<SiteResponse>;
}

/** A site could send them without end, and nothing holds it back. */
const MAX_INTERIM_RESPONSES = 100;

function chooseRoute(exchange: Exchange, target: Target, outer: Decision | undefined, guard: RegexGuard): Route {
  const { snapshot, decision } = exchange;
  // A tag on the CONNECT request may have chosen a route that the requests inside know nothing of.
  const { actions } = outer && !decision.decidingRule('forward-override') ? outer : decision;
  try {
    if (decision.isRouteInDoubt) throw new ParseError('a pattern for forward-override took too long');
    return snapshot.routes.choose(target, actions, guard);
  } catch (error) {
    if (!(error instanceof ParseError)) throw error;
    throw new Failure('forwarding-failed', `The route cannot be told, so nothing was sent: ${error.message}.`);
  }
}

/** Turns the trip to a name into that to the address which the client asked for, on terms that gain it nothing. */
function tripToAddress(byName: Trip, exchange: Exchange, asked: AskedAddress): Trip {
  const { target, decision, name, isConfirmed } = asked;
  if (isConfirmed && isDirect(byName.route)) return { ...byName, target, siteName: name };
  const route = chooseRoute({ ...exchange, decision }, target, undefined, byName.guard);
  const mayGoUnchecked = byName.tls === 'unverified' && skipsCertificateCheck(decision);
  const gainsByName = !isSameRoute(route, byName.route) || (byName.tls !== 'verified' && !mayGoUnchecked);
  // A forwarder that is given the name reaches that site and no other.
  if (gainsByName && !isDirect(byName.route)) return byName;
  return { ...byName, target, siteName: name, route, tls: mayGoUnchecked ? 'unverified' : byName.tls && 'verified' };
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
  planTrip(exchange: Exchange, asked = exchange.client.tunnel?.asked): Trip {
    const { snapshot, client, request, decision, kind } = exchange;
    const { target } = request;
    const guard = this.#guard;
    const route = chooseRoute(exchange, target, client.tunnel?.decision, guard);
    const verification = skipsCertificateCheck(decision) ? 'unverified' : 'verified';
    const tls = target.scheme === 'https' && kind !== 'tunnel' ? verification : undefined;
    const byName: Trip = { snapshot, client, target, route, tls, guard, ownAddresses: this.#ownAddresses };
    const trip = asked && leadsToAddress(target, asked) ? tripToAddress(byName, exchange, asked) : byName;
    exchange.route = trip.route;
    return trip;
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
    await (response.body.hasArrived ? this.#responses.passUnlessAlone() : this.#responses.pass());
    return response;
  }
}
