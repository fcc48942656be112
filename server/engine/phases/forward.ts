import type { IncomingMessage } from 'node:http';
import type { Socket } from 'node:net';
import { formatUrl } from '../../../shared/rules/target.ts';
import { ParseError } from '../../../shared/syntax/diagnostics.ts';
import type { Route } from '../../../shared/syntax/route.ts';
import { Gate, OTHERS_CATCH_UP } from '../../base/lockstep.ts';
import { Failure } from '../../http/failure.ts';
import { HeaderList } from '../../http/headers.ts';
import { secureToOrigin } from '../../tls/origin-trust.ts';
import { connect, type Trip } from '../../upstream/connect.ts';
import { type OutgoingRequest, StaleConnection, sendRequest } from '../../upstream/http1.ts';
import { connectThrough } from '../../upstream/parent-tunnel.ts';
import { SHARED_READING } from '../../upstream/shared-reading.ts';
import type { Exchange } from '../exchange/exchange.ts';
import { LoopWatch } from './loop-watch.ts';
import { relayResponse } from './relay-response.ts';

const REPEATABLE_METHODS = new Set(['GET', 'HEAD', 'OPTIONS', 'TRACE', 'PUT', 'DELETE']);
/** A site may close an idle connection at any moment, so a request that cannot be repeated takes only a fresh one. */
const FRESH_MILLISECONDS = 1000;

const responses = new Gate();
const loops = new LoopWatch();

function chooseRoute({ snapshot, request, decision, services, client }: Exchange): Route {
  // A tag on the CONNECT request may have chosen a route that the requests inside know nothing of.
  const { actions } = client.tunnel && !decision.decidingRule('forward-override') ? client.tunnel.decision : decision;
  try {
    if (decision.isRouteInDoubt) throw new ParseError('a pattern for forward-override took too long');
    return snapshot.routes.choose(request.target, actions, services.guard);
  } catch (error) {
    if (!(error instanceof ParseError)) throw error;
    throw new Failure('forwarding-failed', `The route cannot be told, so nothing was sent: ${error.message}.`);
  }
}

/** Chooses the route and notes it on the exchange. */
export function planTrip(exchange: Exchange): Trip {
  const { snapshot, client, request, services, decision, kind } = exchange;
  exchange.route = chooseRoute(exchange);
  const { target } = request;
  const verification = decision.actions.has('ignore-certificate-errors') ? 'unverified' : 'verified';
  const tls = target.scheme === 'https' && kind !== 'tunnel' ? verification : undefined;
  return { snapshot, client, target, route: exchange.route, tls, ownAddresses: services.ownAddresses };
}

/** Gives up connecting when the client leaves; a slow forwarder would otherwise hold a socket for minutes. */
export async function connectForClient(
  { outgoing }: Exchange,
  open: (signal: AbortSignal) => Promise<Socket>,
): Promise<Socket> {
  const leaving = new AbortController();
  const abort = (): void => leaving.abort();
  outgoing.once('close', abort);
  if (outgoing.destroyed) abort();
  try {
    return await open(leaving.signal);
  } finally {
    outgoing.off('close', abort);
  }
}

/** Framing comes from what the client really sent, whatever the rules did to these headers. */
function frameBody({ request, received, incoming, kind }: Exchange): OutgoingRequest['body'] {
  const sent = new HeaderList(received.headers);
  const length = request.body ? String(request.body.length) : sent.get('content-length');
  const isChunked = length === undefined && kind === 'plain' && sent.has('transfer-encoding');
  if (length === undefined) request.headers.remove('content-length');
  else request.headers.set('Content-Length', length);
  if (isChunked) request.headers.set('Transfer-Encoding', 'chunked');
  else request.headers.remove('transfer-encoding');
  // Node refuses to announce trailers for a body that cannot have any.
  if (!isChunked) request.headers.remove('trailer');
  return request.body ?? (isChunked || Number(length) > 0 ? incoming : undefined);
}

/** Sets `Connection`, and tells whether the connection may be used again. */
function negotiateKeepAlive({ request, outgoing, snapshot, kind }: Exchange): boolean {
  const { keepAliveTimeout, connectionSharing } = snapshot.settings;
  const keepAlive = keepAliveTimeout > 0 && (outgoing.shouldKeepAlive || connectionSharing);
  if (kind === 'upgrade') request.headers.set('Connection', 'Upgrade');
  else if (!keepAlive) request.headers.set('Connection', 'close');
  else if (request.version === '1.0' || request.headers.has('connection'))
    request.headers.set('Connection', 'keep-alive');
  return keepAlive && kind === 'plain';
}

function toOutgoingRequest(exchange: Exchange, { route, tls }: Trip): OutgoingRequest {
  const { request, outgoing } = exchange;
  const body = frameBody(exchange);
  const keepAlive = negotiateKeepAlive(exchange);
  const asksProxy = route.parent !== undefined && !route.parentIsWebServer && !tls;
  // Credentials for a parent proxy are none of a site's business.
  if (!asksProxy) request.headers.remove('proxy-authorization');
  const isChunked = request.headers.has('transfer-encoding');
  return {
    method: request.method,
    target: asksProxy ? formatUrl(request.target) : request.target.path,
    version: isChunked ? '1.1' : request.version,
    headers: request.headers,
    body,
    keepAlive,
    client: outgoing,
  };
}

async function connectFor(trip: Trip): Promise<Socket> {
  // The SOCKS library and TLS each read the socket in a way of their own.
  if (!trip.tls) return connect(trip.route.socks ? trip : { ...trip, onread: SHARED_READING });
  const socket = await connectThrough(trip, trip.client?.tunnel?.headers ?? new HeaderList());
  return secureToOrigin(socket, trip.target.host, trip.snapshot, trip.tls === 'verified');
}

async function fetchResponse(exchange: Exchange): Promise<IncomingMessage> {
  const { pool } = exchange.services;
  const trip = planTrip(exchange);
  const request = toOutgoingRequest(exchange, trip);
  const canRepeat = REPEATABLE_METHODS.has(request.method) && request.body !== exchange.incoming;
  const idle = pool.take(trip, canRepeat ? Number.POSITIVE_INFINITY : FRESH_MILLISECONDS);
  if (idle) {
    try {
      return await sendRequest(idle, request);
    } catch (error) {
      if (!canRepeat || !(error instanceof StaleConnection)) throw error;
    }
  }
  return sendRequest(
    pool.adopt(trip, await connectForClient(exchange, (signal) => connectFor({ ...trip, signal }))),
    request,
  );
}

function isLastHop({ request, received }: Exchange): boolean {
  const countsHops = request.method === 'TRACE' || request.method === 'OPTIONS';
  return countsHops && new HeaderList(received.headers).get('max-forwards') === '0';
}

function isIntercepted({ incoming, client }: Exchange): boolean {
  return incoming.url?.startsWith('/') === true && !client.tunnel;
}

export async function forward(exchange: Exchange): Promise<void> {
  if (isLastHop(exchange)) throw new Failure('not-implemented', 'The request says "Max-Forwards: 0".');
  // All requests are then decided before any is handed to Node's client.
  await OTHERS_CATCH_UP;
  const send = (): Promise<IncomingMessage> => fetchResponse(exchange);
  const message = await (isIntercepted(exchange) ? loops.watch(exchange, send) : send());
  // The response may break off, or the client leave, during this wait.
  await responses.pass();
  return relayResponse(exchange, message);
}
