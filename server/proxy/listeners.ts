import { once } from 'node:events';
import { createServer, type Server, type Socket } from 'node:net';
import { type Endpoint, formatEndpoint } from '../../shared/syntax/route.ts';
import type { Settings } from '../../shared/syntax/settings.ts';
import { normalAddress } from '../http/addresses.ts';
import { causeOf, errorCode } from '../system-error.ts';

export interface Receiver {
  accept(socket: Socket): void;
  warn(message: string): void;
}

function boundAddress(server: Server): Endpoint[] {
  const address = server.address();
  return address && typeof address === 'object' ? [{ host: normalAddress(address.address), port: address.port }] : [];
}

/** Listens on each `listen-address`. It needs no other part, so root can bind the ports before anything else runs. */
export class Listeners {
  readonly #servers = new Map<string, Server>();
  readonly #early: Socket[] = [];
  #receiver: Receiver = {
    accept: (socket) => this.#early.push(socket.on('error', () => undefined)),
    warn: () => undefined,
  };

  get addresses(): Endpoint[] {
    return [...this.#servers.values()].flatMap(boundAddress);
  }

  /** Connections that came before this have waited for it. */
  handTo(receiver: Receiver): void {
    this.#receiver = receiver;
    for (const socket of this.#early.splice(0)) if (!socket.destroyed) receiver.accept(socket);
  }

  /** Opens and closes listeners to match the settings. Throws where an address cannot be had. */
  async update({ listenAddresses, listenBacklog }: Settings): Promise<void> {
    const wanted = new Map(listenAddresses.map((address) => [formatEndpoint(address), address]));
    for (const [name, server] of this.#servers) {
      if (wanted.has(name)) continue;
      server.close();
      this.#servers.delete(name);
    }
    for (const [name, address] of wanted) {
      if (!this.#servers.has(name)) await this.#listen(address, listenBacklog, wanted.size > 1);
    }
    if (this.#servers.size === 0) throw new Error('this machine has none of the addresses to listen on');
  }

  close(): void {
    for (const server of this.#servers.values()) server.close();
  }

  async #listen(address: Endpoint, backlog: number, isOneOfSeveral: boolean): Promise<void> {
    const name = formatEndpoint(address);
    const server = createServer({ allowHalfOpen: true, noDelay: true }, (socket) => this.#receiver.accept(socket));
    try {
      server.listen({ ...address, backlog: backlog < 0 ? 65535 : backlog, ipv6Only: isOneOfSeveral });
      await once(server, 'listening');
    } catch (error) {
      const message = `cannot listen on ${name}: ${causeOf(error)}`;
      // Stock configurations name [::1] too, which a machine without IPv6 lacks.
      const isAbsent = ['EADDRNOTAVAIL', 'EAFNOSUPPORT'].includes(errorCode(error) ?? '');
      if (!isAbsent || !isOneOfSeveral) throw new Error(message);
      this.#receiver.warn(message);
      return;
    }
    server.on('error', (error) => this.#receiver.warn(`cannot accept a connection on ${name}: ${causeOf(error)}`));
    this.#servers.set(name, server);
  }
}
