import { once } from 'node:events';
import { createServer, isIPv4, type Server, type Socket } from 'node:net';
import { Queue } from '../../shared/queue.ts';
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

/** A wildcard has its port on many addresses, so a line for one of those could not be bound, and need not be. */
function addressesToBind({ listenAddresses }: Settings): Endpoint[] {
  const takes = (wide: Endpoint, { host, port }: Endpoint): boolean => {
    if (port === 0 || port !== wide.port || host === wide.host) return false;
    return wide.host === EVERY_ADDRESS || (wide.host === '0.0.0.0' && isIPv4(host));
  };
  return listenAddresses.filter((address) => !listenAddresses.some((wide) => takes(wide, address)));
}

/** An address cannot be had. The listeners are as they were. */
export class ListenError extends Error {}

/** Listens on each `listen-address`. It needs no other part, so root can bind the ports before anything else runs. */
export class Listeners {
  readonly #servers = new Map<string, Server>();
  #working: Settings | undefined;
  #wanted: Settings | undefined;
  readonly #queue = new Queue();
  readonly #early: Socket[] = [];
  /** The listeners that `tryOut` has opened, each with the connections that wait for the outcome. */
  #onTrial: Map<Server, Socket[]> | undefined;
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
  update(settings: Settings): Promise<void> {
    this.#wanted = settings;
    // Settings that were outdated during the wait would listen under another's access list.
    return this.#queue.run(() => this.#matchOrGoBack(this.#wanted ?? settings));
  }

  /**
   * Binds every new address, then runs `commit`, and goes back where either throws. The new listeners serve nobody
   * before that, because the access list that belongs to them is not in force yet.
   */
  tryOut(settings: Settings, commit: () => Promise<void>): Promise<void> {
    return this.#queue.run(async () => {
      const onTrial = new Map<Server, Socket[]>();
      const waiting = (): Socket[] => [...onTrial.values()].flat().filter((socket) => !socket.destroyed);
      this.#onTrial = onTrial;
      try {
        await this.#matchOrGoBack(settings, commit);
        for (const socket of waiting()) this.#receiver.accept(socket);
      } catch (error) {
        for (const socket of waiting()) socket.destroy();
        throw error;
      } finally {
        this.#onTrial = undefined;
      }
    });
  }

  close(): void {
    for (const server of this.#servers.values()) server.close();
  }

  async #matchOrGoBack(settings: Settings, commit?: () => Promise<void>): Promise<void> {
    try {
      await this.#match(settings);
      await commit?.();
      this.#working = settings;
    } catch (error) {
      this.#onTrial = undefined;
      if (this.#working) await this.#match(this.#working);
      throw error;
    }
  }

  #accept(server: Server, socket: Socket): void {
    const waiting = this.#onTrial?.get(server);
    if (waiting) waiting.push(socket.on('error', () => undefined));
    else this.#receiver.accept(socket);
  }

  /** On trial, an address that was not named before must be had. */
  #isRequired(name: string): boolean {
    const wasNamed = this.#working?.listenAddresses.some((address) => formatEndpoint(address) === name);
    return this.#onTrial !== undefined && !wasNamed;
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
    if (this.#servers.size === 0) throw new ListenError('this machine has none of the addresses to listen on');
  }

  async #listen(address: Endpoint, { listenAddresses, listenBacklog: backlog }: Settings): Promise<void> {
    const name = formatEndpoint(address);
    const isOneOfSeveral = listenAddresses.length > 1;
    // [::] takes IPv4 too, unless that would take the port from another line.
    const ipv6Only = listenAddresses.some(({ host, port }) => port === address.port && !host.includes(':'));
    // Given no host, Node takes [::] with IPv4, or 0.0.0.0 on a machine without IPv6.
    const place = address.host === EVERY_ADDRESS ? { port: address.port } : { ...address, ipv6Only };
    const server: Server = createServer({ allowHalfOpen: true, noDelay: true }, (socket) =>
      this.#accept(server, socket),
    );
    this.#onTrial?.set(server, []);
    try {
      server.listen({ ...place, backlog: backlog < 0 ? 65535 : backlog });
      await once(server, 'listening');
    } catch (error) {
      const message = `cannot listen on ${name}: ${causeOf(error)}`;
      // Stock configurations name [::1] too, which a machine without IPv6 lacks.
      const isAbsent = ['EADDRNOTAVAIL', 'EAFNOSUPPORT'].includes(errorCode(error) ?? '');
      if (errorCode(error) === 'EADDRINUSE')
        throw new ListenError(`${message}; stop what uses it, or change listen-address`);
      if (!isAbsent || !isOneOfSeveral || this.#isRequired(name)) throw new ListenError(message);
      this.#receiver.warn(message);
      return;
    }
    server.on('error', (error) => this.#receiver.warn(`cannot accept a connection on ${name}: ${causeOf(error)}`));
    this.#servers.set(name, server);
  }
}
