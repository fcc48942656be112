import { once } from 'node:events';
import type { Server as HttpServer } from 'node:http';
import { createServer, type Server } from 'node:net';
import { type Endpoint, formatEndpoint } from '../../shared/syntax/route.ts';
import { normalAddress } from '../http/addresses.ts';
import type { Services } from '../services.ts';
import { causeOf, errorCode } from '../system-error.ts';
import { Connections } from './connections.ts';

function boundAddress(server: Server): Endpoint[] {
  const address = server.address();
  return address && typeof address === 'object' ? [{ host: normalAddress(address.address), port: address.port }] : [];
}

/** Listens on each `listen-address`, and hands on the connections. */
export class Listeners {
  readonly #services: Services;
  readonly #connections: Connections;
  readonly #servers = new Map<string, Server>();

  constructor(services: Services, http: HttpServer) {
    this.#services = services;
    this.#connections = new Connections(services, http);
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
    const deadline = Date.now() + graceMilliseconds;
    await this.#connections.announceEnd(graceMilliseconds / 2);
    for (const server of this.#servers.values()) server.close();
    await this.#connections.drain(deadline);
  }

  async #listen(address: Endpoint, backlog: number, isOneOfSeveral: boolean): Promise<void> {
    const name = formatEndpoint(address);
    const { logger } = this.#services.log;
    const server = createServer({ allowHalfOpen: true, noDelay: true }, (socket) => this.#connections.accept(socket));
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
}
