import { once } from 'node:events';
import type { Server as HttpServer } from 'node:http';
import { createServer, type Server, type Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Endpoint, formatEndpoint } from '../../shared/syntax/route.ts';
import { normalAddress } from '../http/addresses.ts';
import { DEBUG } from '../log.ts';
import type { Services } from '../services.ts';
import { causeOf, errorCode } from '../system-error.ts';
import { type Client, registerClient } from './client.ts';
import { refuse } from './refusals.ts';

const DRAIN_POLL_MILLISECONDS = 200;

function boundAddress(server: Server): Endpoint[] {
  const address = server.address();
  return address && typeof address === 'object' ? [{ host: normalAddress(address.address), port: address.port }] : [];
}

function toClient(socket: Socket): Client | undefined {
  const { remoteAddress, remotePort = 0, localAddress, localPort = 0 } = socket;
  if (remoteAddress === undefined || localAddress === undefined) return undefined;
  const listener = { host: normalAddress(localAddress), port: localPort };
  return { socket, host: normalAddress(remoteAddress), port: remotePort, listener };
}

/** Listens on each `listen-address`, and hands the connections that it admits to the HTTP server. */
export class Listeners {
  readonly #services: Services;
  readonly #http: HttpServer;
  readonly #servers = new Map<string, Server>();
  readonly #sockets = new Set<Socket>();

  constructor(services: Services, http: HttpServer) {
    this.#services = services;
    this.#http = http;
  }

  /** Opens and closes listeners to match the configuration. Throws where an address cannot be had. */
  async update(): Promise<void> {
    const { listenAddresses, listenBacklog } = this.#services.config.snapshot.settings;
    const wanted = new Map(listenAddresses.map((address) => [formatEndpoint(address), address]));
    for (const [name, server] of this.#servers) {
      if (wanted.has(name)) continue;
      server.close();
      this.#servers.delete(name);
    }
    try {
      for (const [name, address] of wanted) {
        if (!this.#servers.has(name)) await this.#listen(address, listenBacklog, wanted.size > 1);
      }
    } finally {
      this.#services.ownAddresses.listening = [...this.#servers.values()].flatMap(boundAddress);
    }
    if (this.#servers.size === 0) throw new Error('this machine has none of the addresses to listen on');
  }

  /** Stops listening, lets requests under way finish for a while, then cuts what is left. */
  async close(graceMilliseconds: number): Promise<void> {
    for (const server of this.#servers.values()) server.close();
    // Busy connections end with their next answer, so that no request is lost in a race with the closing.
    this.#http.prependListener('request', (_incoming, outgoing) => {
      outgoing.shouldKeepAlive = false;
    });
    const deadline = Date.now() + graceMilliseconds;
    while (this.#sockets.size > 0 && Date.now() < deadline) {
      await sleep(DRAIN_POLL_MILLISECONDS);
      this.#http.closeIdleConnections();
      for (const socket of this.#sockets) if (socket.bytesRead === 0) socket.destroy();
    }
    for (const socket of this.#sockets) socket.destroy();
  }

  async #listen(address: Endpoint, backlog: number, isOneOfSeveral: boolean): Promise<void> {
    const name = formatEndpoint(address);
    const { logger } = this.#services.log;
    const server = createServer({ allowHalfOpen: true, noDelay: true }, (socket) => this.#accept(socket));
    try {
      server.listen({ ...address, backlog: backlog < 0 ? 65535 : backlog, ipv6Only: isOneOfSeveral });
      await once(server, 'listening');
    } catch (error) {
      const message = `cannot listen on ${name}: ${causeOf(error)}`;
      // Stock configurations name [::1] too, which a machine without IPv6 lacks.
      const isAbsent = ['EADDRNOTAVAIL', 'EAFNOSUPPORT'].includes(errorCode(error) ?? '');
      if (!isAbsent || !isOneOfSeveral) throw new Error(message);
      logger.warn(message);
      return;
    }
    server.on('error', (error) => logger.warn(`cannot accept a connection on ${name}: ${causeOf(error)}`));
    this.#servers.set(name, server);
  }

  #accept(socket: Socket): void {
    // Whoever uses the socket learns of an error from its closing.
    socket.on('error', () => undefined);
    const { access, settings } = this.#services.config.snapshot;
    const client = toClient(socket);
    const isAdmitted = client !== undefined && access.admits(client);
    if (client && settings.debug & DEBUG.connections) {
      this.#services.log.logger.info(`${isAdmitted ? 'accepted' : 'denied'} a connection from ${client.host}`);
    }
    if (!isAdmitted) {
      socket.destroy();
      return;
    }
    if (settings.maxClientConnections > 0 && this.#sockets.size >= settings.maxClientConnections) {
      refuse(socket, 503, 'too many connections are open (max-client-connections). Try again in a moment.');
      return;
    }
    this.#sockets.add(socket);
    socket.on('close', () => this.#sockets.delete(socket));
    registerClient(client);
    this.#http.emit('connection', socket);
  }
}
