import { once } from 'node:events';
import { createServer, type Server, type Socket } from 'node:net';
import { type Endpoint, formatEndpoint } from '../../shared/syntax/route.ts';
import { EVERY_ADDRESS, type Settings } from '../../shared/syntax/settings.ts';
import { causeOf, errorCode } from '../base/system-error.ts';
import { normalAddress } from '../http/addresses.ts';

interface Receiver {
  accept(socket: Socket): void;
  warn(message: string): void;
}

function boundAddress(server: Server): Endpoint[] {
  const address = server.address();
  return address && typeof address === 'object' ? [{ host: normalAddress(address.address), port: address.port }] : [];
}

/** `*` has its port on every address, so another line with that port could not be bound, and need not be. */
function addressesToBind({ listenAddresses }: Settings): Endpoint[] {
  const isTaken = (port: number): boolean =>
    port !== 0 && listenAddresses.some((other) => other.host === EVERY_ADDRESS && other.port === port);
  return listenAddresses.filter(({ host, port }) => host === EVERY_ADDRESS || !isTaken(port));
}

/** Listens on each `listen-address`. It needs no other part, so root can bind the ports before anything else runs. */
export class Listeners {
  readonly #servers = new Map<string, Server>();
  #working: Settings | undefined;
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

  /** Opens and closes listeners to match the settings. Where an address cannot be had, it goes back and throws. */
  async update(settings: Settings): Promise<void> {
    try {
      await this.#match(settings);
      this.#working = settings;
    } catch (error) {
      if (this.#working) await this.#match(this.#working);
      throw error;
    }
  }

  close(): void {
    for (const server of this.#servers.values()) server.close();
  }

  /** Closing comes first, since the new address may need the old one's port. */
  async #match(settings: Settings): Promise<void> {
    const wanted = new Map(addressesToBind(settings).map((address) => [formatEndpoint(address), address]));
    for (const [name, server] of this.#servers) {
      if (wanted.has(name)) continue;
      server.close();
      this.#servers.delete(name);
    }
    for (const [name, address] of wanted) {
      if (!this.#servers.has(name)) await this.#listen(address, settings);
    }
    if (this.#servers.size === 0) throw new Error('this machine has none of the addresses to listen on');
  }

  async #listen(address: Endpoint, { listenAddresses, listenBacklog: backlog }: Settings): Promise<void> {
    const name = formatEndpoint(address);
    const isOneOfSeveral = listenAddresses.length > 1;
    // [::] takes IPv4 too, unless that would take the port from another line.
    const ipv6Only = listenAddresses.some(({ host, port }) => port === address.port && !host.includes(':'));
    // Given no host, Node takes [::] with IPv4, or 0.0.0.0 on a machine without IPv6.
    const place = address.host === EVERY_ADDRESS ? { port: address.port } : { ...address, ipv6Only };
    const server = createServer({ allowHalfOpen: true, noDelay: true }, (socket) => this.#receiver.accept(socket));
    try {
      server.listen({ ...place, backlog: backlog < 0 ? 65535 : backlog });
      await once(server, 'listening');
    } catch (error) {
      const message = `cannot listen on ${name}: ${causeOf(error)}`;
      // Stock configurations name [::1] too, which a machine without IPv6 lacks.
      const isAbsent = ['EADDRNOTAVAIL', 'EAFNOSUPPORT'].includes(errorCode(error) ?? '');
      if (errorCode(error) === 'EADDRINUSE') throw new Error(`${message}; stop what uses it, or change listen-address`);
      if (!isAbsent || !isOneOfSeveral) throw new Error(message);
      this.#receiver.warn(message);
      return;
    }
    server.on('error', (error) => this.#receiver.warn(`cannot accept a connection on ${name}: ${causeOf(error)}`));
    this.#servers.set(name, server);
  }
}
