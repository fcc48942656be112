import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import { formatUrl, type Target } from '../../../shared/rules/target.ts';
import { bytesToText } from '../../../shared/text/bytes.ts';
import { type Client, clientOf } from '../../http/client.ts';
import { Failure } from '../../http/failure.ts';
import { withoutForcePrefix } from '../../http/force-prefix.ts';
import { HeaderList } from '../../http/headers.ts';
import { isAdminHost } from '../../http/own-addresses.ts';
import { replyHeaders } from '../../http/reply.ts';
import { inspectTunnel } from '../../listen/inspect.ts';
import { breakOff, sendReply } from '../../listen/send.ts';
import { openTunnel } from '../../listen/tunnel.ts';
import { failureReply } from '../../pages/failure-page.ts';
import type { Services } from '../../services.ts';
import { allowsTunnel } from '../effects/limit-connect.ts';
import { tagRequest } from '../effects/tagging.ts';
import type { Exchange } from '../exchange/exchange.ts';
import { type Admission, admit } from './admit.ts';
import { forward } from './forward.ts';
import { needsRequestBody, processRequestBody } from './request-body.ts';
import { rewriteRequest } from './rewrite-request.ts';

/** Serves a request for the admin pages. `exchange.request` is that request after the client-side actions. */
export type AdminHandler = (exchange: Exchange) => void;

/** Where the pipeline hands on what it does not finish itself. */
export interface Handoffs {
  readonly admin: AdminHandler;
  /** Reads HTTP from the inside of an inspected tunnel. */
  readonly serve: (socket: Socket) => void;
}

interface Arrival {
  readonly incoming: IncomingMessage;
  readonly outgoing: ServerResponse;
  readonly kind: Exchange['kind'];
}

function resolve(services: Services, arrival: Arrival, client: Client, headers: HeaderList, sent: Target): Exchange {
  const { snapshot } = services.config;
  const { settings } = snapshot;
  const unforced = settings.enforceBlocks ? undefined : withoutForcePrefix(sent);
  const target = unforced ?? sent;
  const { incoming, outgoing, kind } = arrival;
  const isEnabled = services.filtering.isOn;
  const version = incoming.httpVersion === '1.0' ? '1.0' : '1.1';
  const request = { method: incoming.method ?? 'GET', target, version, headers, body: undefined } as const;
  return {
    services,
    snapshot,
    client,
    incoming,
    outgoing,
    kind,
    startedAt: Date.now(),
    received: { target, headers: headers.entries },
    isForced: unforced !== undefined,
    isEnabled,
    request,
    decision: services.decide({ snapshot, client, kind, isEnabled, request }),
    route: undefined,
    response: undefined,
    outcome: { verdict: 'forwarded' },
    filterHits: [],
    bytesSent: 0,
  };
}

/** Behind a balancer, the address that the client connected to is not one that Privet listens on. */
function isForAdminPages({ services, snapshot, client: { listener }, received: { target } }: Exchange): boolean {
  if (target.port === listener.port && target.host === listener.host) return true;
  return services.ownAddresses.areAdminPages(target, snapshot.settings.hostname);
}

/** A blocked host is inspected too, so that the browser can be shown the block page. */
function isToBeInspected({ kind, decision: { actions }, snapshot, request }: Exchange): boolean {
  return kind === 'tunnel' && actions.has('https-inspection') && allowsTunnel(actions, snapshot, request.target.port);
}

/** With an authority, the admin host names work over HTTPS too. A tunnel never reaches the real ones, or the listener. */
async function tunnelToAdmin(exchange: Exchange, { serve }: Handoffs): Promise<void> {
  const { services, snapshot, received } = exchange;
  const authority = await services.certificates.existingAuthority(snapshot).catch(() => undefined);
  if (authority && isAdminHost(received.target.host)) return inspectTunnel(exchange, serve);
  throw new Failure('access-denied', 'The admin pages take no tunnels. Open them with http:// in front.');
}

function serveAdmin(exchange: Exchange, admin: AdminHandler): void {
  if (exchange.kind === 'upgrade') throw new Failure('bad-request', 'The admin pages take no upgrades.');
  const reply = exchange.snapshot.settings.allowCgiRequestCrunching
    ? exchange.services.effects.answerLocally(exchange)
    : undefined;
  if (reply) {
    sendReply(exchange, reply);
    return;
  }
  exchange.outcome = { verdict: 'admin' };
  admin(exchange);
}

async function runPhases(exchange: Exchange, { isDirect }: Admission, handoffs: Handoffs): Promise<void> {
  tagRequest(exchange, exchange.services.lines);
  rewriteRequest(exchange);
  if (isDirect || isForAdminPages(exchange)) {
    return exchange.kind === 'tunnel' ? tunnelToAdmin(exchange, handoffs) : serveAdmin(exchange, handoffs.admin);
  }
  if (isToBeInspected(exchange)) return inspectTunnel(exchange, handoffs.serve);
  if (needsRequestBody(exchange)) await processRequestBody(exchange);
  const reply = exchange.services.effects.answerLocally(exchange);
  if (reply) return sendReply(exchange, reply);
  return exchange.kind === 'tunnel' ? openTunnel(exchange) : forward(exchange);
}

function toFailure(services: Services, error: unknown): Failure {
  if (error instanceof Failure) return error;
  services.log.logger.error({ err: error }, 'a request failed inside Privet');
  return new Failure('internal', 'This is a fault in Privet. Its log has the details.');
}

function fail(exchange: Exchange, error: unknown): void {
  const { outgoing, snapshot, received } = exchange;
  const failure = toFailure(exchange.services, error);
  exchange.outcome = { verdict: 'failed', reason: failure.message };
  if (outgoing.headersSent) breakOff(exchange);
  else sendReply(exchange, failureReply(failure, snapshot.settings, bytesToText(formatUrl(received.target))));
}

function record(exchange: Exchange): void {
  if (exchange.outcome.isInspected) return;
  exchange.services.record(exchange);
}

/** The way of every request: admit, resolve, tag, rewrite, answer here or forward, and record. */
export function handleRequest(services: Services, handoffs: Handoffs, arrival: Arrival): void {
  const { incoming, outgoing } = arrival;
  const { settings } = services.config.snapshot;
  if (settings.keepAliveTimeout === 0) outgoing.shouldKeepAlive = false;
  try {
    const client = clientOf(incoming.socket);
    const headers = HeaderList.fromRaw(incoming.rawHeaders);
    const admission = admit(incoming, headers, client, services.config.snapshot);
    const exchange = resolve(services, arrival, client, headers, admission.target);
    outgoing.on('close', () => record(exchange));
    runPhases(exchange, admission, handoffs).catch((error: unknown) => fail(exchange, error));
  } catch (error) {
    const reply = failureReply(toFailure(services, error), settings);
    outgoing.shouldKeepAlive = false;
    outgoing.writeHead(reply.status, replyHeaders(reply)).end(reply.body);
  }
}
