import { setMaxListeners } from 'node:events';
import type { Server as HttpServer } from 'node:http';
import type { Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Endpoint } from '../../shared/syntax/route.ts';
import type { Log } from '../base/log.ts';
import { DEBUG } from '../base/log.ts';
import { causeOf } from '../base/system-error.ts';
import type { LiveConfig } from '../config/live-config.ts';
import { normalAddress } from '../http/addresses.ts';
import { BrokenOff } from '../http/body.ts';
import type { Visitor } from './balancer.ts';
import { clientBehind, readProxyHeader } from './balancer.ts';
import type { Health } from './health.ts';
import { createProbeServer } from './health.ts';
import type { Http1Clients } from './http1.ts';
import type { Http2Clients } from './http2.ts';
import { refuse } from './refuse.ts';

const DRAIN_POLL_MILLISECONDS = 200;
/** Longer than the shipped HAProxy configuration takes to notice a failing health check. */
const BALANCER_QUIET_MILLISECONDS = 2000;
const WARNING_INTERVAL_MILLISECONDS = 60_000;

/** Spares each closing connection the making of an error. */
const GONE = new BrokenOff('The client closed its connection.');

interface ConnectionParts {
  readonly config: Pick<LiveConfig, 'snapshot'>;
  readonly log: Log;
  readonly health: Health;
  readonly counters: { openConnections: number; refusedConnections: number };
  readonly http1: Pick<Http1Clients, 'accept' | 'announceEnd' | 'closeIdle'>;
  readonly http2: Pick<Http2Clients, 'announceEnd'>;
}

function toVisitor(socket: Socket): Visitor | undefined {
  const { remoteAddress, remotePort = 0, localAddress, localPort = 0 } = socket;
  if (remoteAddress === undefined || localAddress === undefined) return undefined;
  const listener = { host: normalAddress(localAddress), port: localPort };
  return { host: normalAddress(remoteAddress), port: remotePort, listener };
}

/** Finds out whose each connection is, hands those that it admits to the HTTP server, and sees them out at the end. */
export class Connections {
  readonly #parts: ConnectionParts;
  readonly #probes: HttpServer;
  /** Each admitted socket, with the length of its PROXY header. */
  readonly #admitted = new Map<Socket, number>();
  /** From balancers: those whose header is still to come, and health checks. */
  readonly #nameless = new Set<Socket>();
  #lastBalancedAt = 0;
  #lastWarningAt = 0;

  constructor(parts: ConnectionParts) {
    this.#parts = parts;
    this.#probes = createProbeServer(parts.health);
  }

  accept(socket: Socket): void {
    // Whoever uses the socket learns of an error from its closing.
    socket.on('error', () => undefined);
    const peer = toVisitor(socket);
    if (!peer) socket.destroy();
    else if (!this.#parts.config.snapshot.access.isBalancer(peer)) this.#admit(socket, peer, 0);
    else
      this.#acceptBalanced(socket, peer).catch((error: unknown) => this.#refuseBalanced(socket, peer, causeOf(error)));
  }

  /** Ends the connections, tunnels included, of clients that could not connect in the same way now. */
  dropShutOut(isListening: (address: Endpoint) => boolean): void {
    const { access } = this.#parts.config.snapshot;
    for (const [socket, headerBytes] of this.#admitted) {
      const peer = headerBytes === 0 ? toVisitor(socket) : undefined;
      if (peer && !(access.admits(peer) && isListening(peer.listener))) socket.destroy();
    }
  }

  /** Fails the health check, and waits until balancers send no more clients. */
  async announceEnd(limitMilliseconds: number): Promise<void> {
    const { health, config, http1, http2 } = this.#parts;
    health.isDraining = true;
    http1.announceEnd();
    http2.announceEnd();
    if (config.snapshot.settings.balancers.length === 0) return;
    const deadline = Date.now() + limitMilliseconds;
    this.#lastBalancedAt = Date.now();
    while (Date.now() < Math.min(deadline, this.#lastBalancedAt + BALANCER_QUIET_MILLISECONDS)) {
      await sleep(DRAIN_POLL_MILLISECONDS);
    }
  }

  /** Lets requests under way finish until the deadline, then cuts what is left. */
  async drain(deadline: number): Promise<void> {
    while (this.#admitted.size + this.#nameless.size > 0 && Date.now() < deadline) {
      await sleep(DRAIN_POLL_MILLISECONDS);
      this.#parts.http1.closeIdle();
      for (const [socket, headerBytes] of this.#admitted) if (socket.bytesRead === headerBytes) socket.destroy();
    }
    for (const socket of [...this.#admitted.keys(), ...this.#nameless]) socket.destroy();
  }

  async #acceptBalanced(socket: Socket, balancer: Visitor): Promise<void> {
    this.#nameless.add(socket);
    socket.on('close', () => this.#nameless.delete(socket));
    const header = await readProxyHeader(socket);
    if (!header || socket.destroyed) {
      socket.destroy();
      return;
    }
    if (header.ends) {
      this.#nameless.delete(socket);
      this.#lastBalancedAt = Date.now();
      this.#admit(socket, clientBehind(balancer, header.ends), header.length);
    } else {
      this.#probes.emit('connection', socket);
    }
    socket.resume();
  }

  /** A balancer that is set up wrongly fails every connection alike, so one warning a minute is enough. */
  #refuseBalanced(socket: Socket, { host }: Visitor, cause: string): void {
    const message = `refused a connection from ${host}, which proxy-protocol-from lists: ${cause}`;
    this.#parts.counters.refusedConnections++;
    refuse(socket, 400, `${message}.`);
    if (Date.now() - this.#lastWarningAt < WARNING_INTERVAL_MILLISECONDS) return;
    this.#lastWarningAt = Date.now();
    this.#parts.log.logger.warn({ client: host }, message);
  }

  #admit(socket: Socket, visitor: Visitor, headerBytes: number): void {
    const { host } = visitor;
    const { config, log, counters, http1 } = this.#parts;
    const { access, settings } = config.snapshot;
    const isAdmitted = access.admits(visitor);
    if (settings.debug & DEBUG.connections) {
      log.logger.info({ client: host }, `${isAdmitted ? 'accepted' : 'denied'} a connection from ${host}`);
    }
    const isFull = settings.maxClientConnections > 0 && this.#admitted.size >= settings.maxClientConnections;
    if (!isAdmitted || isFull) {
      counters.refusedConnections++;
      if (!isAdmitted) socket.destroy();
      else refuse(socket, 503, 'too many connections are open (max-client-connections). Try again in a moment.');
      return;
    }
    this.#admitted.set(socket, headerBytes);
    counters.openConnections++;
    const closing = new AbortController();
    // Each site that the client has a session with listens.
    setMaxListeners(0, closing.signal);
    socket.on('close', () => {
      this.#admitted.delete(socket);
      counters.openConnections--;
      closing.abort(GONE);
    });
    http1.accept(socket, { ...visitor, gone: closing.signal });
  }
}
