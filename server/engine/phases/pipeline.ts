import { isPaused } from '../../../shared/devices/device.ts';
import { formatUrl } from '../../../shared/rules/target.ts';
import { isDirect, isSameRoute } from '../../../shared/syntax/route.ts';
import { bytesToText } from '../../../shared/text/bytes.ts';
import type { Log } from '../../base/log.ts';
import type { Snapshot } from '../../config/snapshot.ts';
import type { AskedAddress } from '../../http/client.ts';
import { Failure } from '../../http/failure.ts';
import { withoutForcePrefix } from '../../http/force-prefix.ts';
import { HeaderList } from '../../http/headers.ts';
import type { ClientRequest, ClientResponse, SiteResponse } from '../../http/messages.ts';
import { isAdminHost, type OwnAddresses } from '../../http/own-addresses.ts';
import { toClientResponse } from '../../http/reply.ts';
import { failureReply } from '../../pages/failure-page.ts';
import type { Trip } from '../../upstream/trip.ts';
import type { BodyFilters } from '../effects/body-filters.ts';
import { allowsTunnel } from '../effects/limit-connect.ts';
import { tagRequest } from '../effects/tagging.ts';
import type { Decide } from '../exchange/decide.ts';
import type { Exchange, Trial } from '../exchange/exchange.ts';
import { deviceOf } from '../exchange/identity.ts';
import { admit } from './admit.ts';
import type { Forwarder } from './forward.ts';
import { keepAddressBlocks, skipsCertificateCheck } from './named-tunnel.ts';
import { type RelayParts, relayInterim, relayResponse } from './relay-response.ts';
import { inviteBody, leavesExpectToSite, needsRequestBody, processRequestBody } from './request-body.ts';
import { rewriteRequest } from './rewrite-request.ts';
import { respondLocally } from './stream-stages.ts';

/** What the listener is to do with a request. All but a response need its connection. */
export type Answer =
  | { readonly type: 'response'; readonly response: ClientResponse }
  /** `exchange.request` is the request after the client-side actions. */
  | { readonly type: 'admin' }
  | { readonly type: 'tunnel'; readonly trip: Trip }
  | { readonly type: 'inspect' }
  /** The site has agreed to an upgrade. */
  | { readonly type: 'switch'; readonly response: ClientResponse };

/** A tunnel to an address, taken as one to the site that its TLS hello names. */
export interface NamedTunnel {
  /** Stands in for that of the CONNECT, and must be closed too. */
  readonly exchange: Exchange;
  readonly asked: AskedAddress;
  readonly isInspected: boolean;
}

interface EngineParts extends RelayParts {
  readonly config: { readonly snapshot: Snapshot };
  readonly log: Log;
  readonly filtering: { readonly isOn: boolean };
  readonly decide: Decide;
  readonly searches: { readonly isIdle: boolean; trialFor(exchange: Exchange): Trial | undefined };
  readonly bodies: BodyFilters;
  readonly forwarder: Forwarder;
  readonly ownAddresses: OwnAddresses;
  /** Hears of every request once, when it is over. */
  readonly record: (exchange: Exchange) => void;
}

/** Behind a balancer, the address that the client connected to is not one that Privet listens on. */
function isForAdminPages(exchange: Exchange, ownAddresses: OwnAddresses): boolean {
  const { isDirect, snapshot, client, received } = exchange;
  const { target } = received;
  if (isDirect || (target.port === client.listener.port && target.host === client.listener.host)) return true;
  return ownAddresses.areAdminPages(target, snapshot.settings.hostname);
}

/** A blocked host is inspected too, so that the browser can be shown the block page. */
function isToBeInspected({ kind, decision: { actions }, snapshot, request }: Exchange): boolean {
  return kind === 'tunnel' && actions.has('https-inspection') && allowsTunnel(actions, snapshot, request.target.port);
}

export function noTunnelToAdmin(): Failure {
  return new Failure('access-denied', 'The admin pages take no tunnels. Open them with http:// in front.');
}

/** The way of every request: admit, resolve, tag, rewrite, answer here or forward, and record. */
export class Engine {
  readonly #parts: EngineParts;

  constructor(parts: EngineParts) {
    this.#parts = parts;
  }

  /** Admits a request and resolves its actions. Each exchange must be closed. Throws Failure. */
  open(arrival: ClientRequest): Exchange {
    const { config, filtering, decide } = this.#parts;
    const { snapshot } = config;
    const { client, kind, method, headers, body } = arrival;
    const admission = admit(arrival, snapshot);
    const unforced = snapshot.settings.enforceBlocks ? undefined : withoutForcePrefix(admission.target);
    const target = unforced ?? admission.target;
    const isEnabled = filtering.isOn && !isPaused(deviceOf(snapshot, client, headers));
    const request = {
      method,
      target,
      version: arrival.protocol === 'HTTP/1.0' ? '1.0' : '1.1',
      headers,
      body,
    } as const;
    const exchange: Exchange = {
      snapshot,
      client,
      arrival,
      kind,
      startedAt: Date.now(),
      received: { target, headers: headers.entries },
      isForced: unforced !== undefined,
      isDirect: admission.isDirect,
      isEnabled,
      request,
      decision: decide({ snapshot, client, kind, isEnabled, request }),
      trial: undefined,
      route: undefined,
      response: undefined,
      sent: undefined,
      status: undefined,
      outcome: { verdict: 'forwarded' },
      filterHits: [],
      bytesSent: 0,
    };
    if (client.tunnel?.asked) keepAddressBlocks(exchange, client.tunnel.asked, decide);
    return exchange;
  }

  /** Runs the phases. Where it throws, `fail` gives the response. */
  async run(exchange: Exchange): Promise<Answer> {
    const { effects, bodies, forwarder, ownAddresses } = this.#parts;
    this.#prepare(exchange);
    if (isForAdminPages(exchange, ownAddresses)) return this.#answerForAdminPages(exchange);
    if (isToBeInspected(exchange)) return { type: 'inspect' };
    const needsBody = needsRequestBody(exchange);
    if (needsBody) {
      inviteBody(exchange);
      await processRequestBody(exchange, bodies);
    }
    const reply = effects.answerLocally(exchange);
    if (reply) return { type: 'response', response: respondLocally(exchange, effects, reply) };
    if (exchange.kind === 'tunnel') return { type: 'tunnel', trip: forwarder.planTrip(exchange) };
    if (!needsBody && !leavesExpectToSite(exchange)) inviteBody(exchange);
    const askSite = (): Promise<SiteResponse> =>
      forwarder.forward(exchange, (head) => relayInterim(exchange, head, effects));
    const response = await relayResponse(exchange, askSite, this.#parts);
    return { type: response.status === 101 ? 'switch' : 'response', response };
  }

  /**
   * Judges a tunnel to an address again, under the name in its hello. Gives undefined where the name is Privet's own.
   * `hasAddress` looks the name up, so it is asked only where that matters and the name's route is direct. Throws Failure.
   */
  async openNamed(
    connect: Exchange,
    name: string,
    hasAddress: () => Promise<boolean>,
  ): Promise<NamedTunnel | undefined> {
    const { forwarder, ownAddresses, decide } = this.#parts;
    const { target } = connect.request;
    const authority = `${name}:${target.port}`;
    const headers = new HeaderList(connect.received.headers);
    headers.set('Host', authority);
    const exchange = this.open({ ...connect.arrival, address: authority, headers });
    if (isForAdminPages(exchange, ownAddresses)) return undefined;
    this.#prepare(exchange);

    const { decision, snapshot } = exchange;
    const { route } = forwarder.planTrip(exchange);
    const isExempt = !decision.actions.has('https-inspection');
    const needsProof =
      isExempt || skipsCertificateCheck(decision) || !isSameRoute(route, forwarder.planTrip(connect).route);
    const isConfirmed = needsProof && isDirect(route) && (await hasAddress());
    const asked = { target, decision: connect.decision, name, isConfirmed };
    const passesUnread = isExempt && (isConfirmed || !isDirect(route));
    const isInspected = !passesUnread && allowsTunnel(decision.actions, snapshot, target.port);
    if (!isInspected) keepAddressBlocks(exchange, asked, decide);
    return { exchange, asked, isInspected };
  }

  /** For a tunnel that turned out to hold no TLS, or to be exempt: the way that it takes without inspection, if any. */
  planUninspected(exchange: Exchange, asked?: AskedAddress): Trip | undefined {
    const { effects, forwarder } = this.#parts;
    exchange.outcome = { verdict: 'tunnelled' };
    if (isAdminHost(exchange.request.target.host) || effects.answerLocally(exchange)) return undefined;
    return forwarder.planTrip(exchange, asked);
  }

  /** The page for a request that `open` did not take. */
  refuse(error: unknown): ClientResponse {
    return toClientResponse(failureReply(this.#toFailure(error), this.#parts.config.snapshot.settings));
  }

  /** Notes the failure, and gives its page. */
  fail(exchange: Exchange, error: unknown): ClientResponse {
    const { snapshot, received } = exchange;
    const failure = this.#toFailure(error);
    exchange.outcome = { verdict: 'failed', reason: failure.message };
    const reply = failureReply(failure, snapshot.settings, bytesToText(formatUrl(received.target)));
    return respondLocally(exchange, this.#parts.effects, reply);
  }

  /** For when the client has its answer, or has left. */
  close(exchange: Exchange): void {
    const { arrival, response, sent, outcome } = exchange;
    arrival.body?.cancel();
    response?.body.cancel();
    sent?.body.cancel();
    if (sent) exchange.bytesSent = sent.body.bytesRead;
    if (!outcome.isInspected) this.#parts.record(exchange);
  }

  #prepare(exchange: Exchange): void {
    const { effects, lines, searches, ownAddresses } = this.#parts;
    tagRequest(exchange, lines, exchange.arrival.protocol);
    if (!searches.isIdle && !isForAdminPages(exchange, ownAddresses)) exchange.trial = searches.trialFor(exchange);
    exchange.trial?.amendActions();
    rewriteRequest(exchange, effects);
  }

  /** A tunnel to the admin host names is inspected, so that they work over HTTPS too. None reaches the real ones. */
  #answerForAdminPages(exchange: Exchange): Answer {
    const { effects } = this.#parts;
    if (exchange.kind === 'upgrade') throw new Failure('bad-request', 'The admin pages take no upgrades.');
    if (exchange.kind === 'tunnel') {
      if (isAdminHost(exchange.received.target.host)) return { type: 'inspect' };
      throw noTunnelToAdmin();
    }
    const reply = exchange.snapshot.settings.allowCgiRequestCrunching ? effects.answerLocally(exchange) : undefined;
    if (reply) return { type: 'response', response: respondLocally(exchange, effects, reply) };
    exchange.outcome = { verdict: 'admin' };
    inviteBody(exchange);
    return { type: 'admin' };
  }

  #toFailure(error: unknown): Failure {
    if (error instanceof Failure) return error;
    this.#parts.log.logger.error({ err: error }, 'a request failed inside Privet');
    return new Failure('internal', 'This is a fault in Privet. Its log has the details.');
  }
}
