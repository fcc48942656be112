import { isIP, type Socket } from 'node:net';
import type { Duplex } from 'node:stream';
import type { SecureContext } from 'node:tls';
import { causeOf } from '../base/system-error.ts';
import type { Exchange } from '../engine/exchange/exchange.ts';
import type { Engine, NamedTunnel } from '../engine/phases/pipeline.ts';
import { noTunnelToAdmin } from '../engine/phases/pipeline.ts';
import { normalAddress } from '../http/addresses.ts';
import { Failure } from '../http/failure.ts';
import type { ClientResponse } from '../http/messages.ts';
import { isAdminHost } from '../http/own-addresses.ts';
import type { Certificates } from '../tls/certificates.ts';
import { TLS_HANDSHAKE_RECORD } from '../tls/client-hello.ts';
import { whileWanted } from '../upstream/connect.ts';
import { type DialOptions, lookUp } from '../upstream/dial.ts';
import { switchedConnectionOf } from '../upstream/http1.ts';
import { connectThrough } from '../upstream/parent-tunnel.ts';
import type { Trip } from '../upstream/trip.ts';
import { formatHead } from '../wire/http1-messages.ts';
import { BulkReader } from './bulk-reader.ts';
import type { ServeInside } from './inspect.ts';
import { acceptTls, INSPECTED, peekFirstByte, peekServerName } from './inspect.ts';
import type { Handover } from './serve.ts';
import { splice } from './splice.ts';

const TUNNEL_OPEN = 'HTTP/1.1 200 Connection established\r\n\r\n';

interface TunnelParts {
  readonly engine: Pick<Engine, 'openNamed' | 'planUninspected' | 'close'>;
  readonly certificates: Pick<Certificates, 'contextFor' | 'existingAuthority'>;
  /** A tunnel can stay open for hours, so the live log hears of it as it opens. */
  readonly recordOpening: (exchange: Exchange) => void;
  readonly serveInside: ServeInside;
}

function connectFor({ arrival, request }: Exchange, trip: Trip, onread?: DialOptions['onread']): Promise<Socket> {
  return whileWanted(arrival.signal, (signal) => connectThrough(trip, request.headers, { signal, onread }));
}

async function hasAddress(name: string, address: string): Promise<boolean> {
  const addresses = await lookUp(name).catch((): string[] => []);
  return addresses.includes(normalAddress(address));
}

/** Once the client has been told of success, there is no way to show it a page. */
function cutOff(exchange: Exchange, socket: Socket, error: unknown): void {
  exchange.outcome = { verdict: 'failed', reason: causeOf(error) };
  socket.destroy();
}

/** What becomes of a connection after CONNECT or an upgrade. */
export class Tunnels {
  readonly #parts: TunnelParts;
  readonly #open = new Map<Socket, Exchange>();

  constructor(parts: TunnelParts) {
    this.#parts = parts;
  }

  /** Throws Failure only before the client has been told of success. */
  async open(exchange: Exchange, answer: Exclude<Handover, { type: 'admin' }>, socket: Socket): Promise<void> {
    this.#keep(socket, exchange);
    if (answer.type === 'tunnel') return this.#connect(exchange, answer.trip, socket);
    if (answer.type === 'switch') return this.#switchProtocols(exchange, answer.response, socket);
    // Browsers open tunnels ahead of need. One that is dropped unused is not recorded.
    exchange.outcome = INSPECTED;
    const context = await this.#contextFor(exchange);
    socket.write(TUNNEL_OPEN);
    const isTls = (await peekFirstByte(socket)) === TLS_HANDSHAKE_RECORD;
    if (socket.destroyed || socket.readableEnded) return void socket.destroy();
    if (!isTls) return this.#passThrough(exchange, socket);
    await this.#inspect(exchange, socket, context).catch((error: unknown) => cutOff(exchange, socket, error));
  }

  drop(test: (opening: Exchange) => boolean): void {
    for (const [socket, exchange] of this.#open) if (test(exchange)) socket.destroy();
  }

  #keep(socket: Socket, exchange: Exchange): void {
    if (socket.destroyed) return;
    if (!this.#open.has(socket)) socket.once('close', () => this.#open.delete(socket));
    this.#open.set(socket, exchange);
  }

  async #inspect(connect: Exchange, socket: Socket, context: SecureContext): Promise<void> {
    const { engine, serveInside } = this.#parts;
    const { host } = connect.request.target;
    const name = isIP(host) ? await peekServerName(socket) : undefined;
    const named = name ? await engine.openNamed(connect, name, () => hasAddress(name, host)) : undefined;
    if (socket.destroyed) return;
    if (!named) return acceptTls(connect, socket, context, serveInside);
    // The tunnel is recorded under its name instead.
    this.#keep(socket, named.exchange);
    socket.once('close', () => engine.close(named.exchange));
    await this.#openNamed(named, socket).catch((error: unknown) => cutOff(named.exchange, socket, error));
  }

  async #openNamed({ exchange, asked, isInspected }: NamedTunnel, socket: Socket): Promise<void> {
    const { engine, certificates, serveInside } = this.#parts;
    if (isInspected) {
      const context = await certificates.contextFor(asked.name, exchange.snapshot);
      if (!socket.destroyed) acceptTls(exchange, socket, context, serveInside, asked);
      return;
    }
    const trip = engine.planUninspected(exchange, asked);
    if (trip) this.#splice(exchange, socket, await connectFor(exchange, trip));
    else socket.destroy();
  }

  async #connect(exchange: Exchange, trip: Trip, socket: Socket): Promise<void> {
    // A forwarder's answer has to be read in the usual way first.
    const reader = trip.route.socks || trip.route.parent ? undefined : new BulkReader(socket);
    const upstream = await connectFor(exchange, trip, reader?.options);
    if (reader) reader.source = upstream;
    socket.write(TUNNEL_OPEN);
    this.#splice(exchange, socket, upstream);
  }

  #switchProtocols(exchange: Exchange, { statusText, headers, body }: ClientResponse, socket: Socket): void {
    const upstream = switchedConnectionOf(body);
    if (!upstream) throw new Error('a response switches protocols without a connection');
    headers.set('Connection', 'Upgrade');
    socket.write(formatHead(`HTTP/1.1 101 ${statusText}`, headers.entries));
    exchange.status = 101;
    this.#splice(exchange, socket, upstream);
  }

  async #contextFor({ request, received, snapshot }: Exchange): Promise<SecureContext> {
    const { certificates } = this.#parts;
    // A visit to the admin pages is no reason to make an authority.
    if (isAdminHost(received.target.host) && !(await certificates.existingAuthority(snapshot).catch(() => undefined))) {
      throw noTunnelToAdmin();
    }
    return certificates.contextFor(request.target.host, snapshot).catch((error: unknown) => {
      throw new Failure('tls-failed', `Privet cannot make a certificate for the site: ${causeOf(error)}.`);
    });
  }

  /** What is not TLS, such as a ws:// WebSocket, gets the tunnel that it would have got without inspection. */
  async #passThrough(exchange: Exchange, socket: Socket): Promise<void> {
    try {
      const trip = this.#parts.engine.planUninspected(exchange);
      if (!trip) return void socket.destroy();
      const upstream = await connectFor(exchange, trip);
      socket.once('data', (start: Buffer) => {
        if (start[0] !== TLS_HANDSHAKE_RECORD) return;
        // Waiting must not be a way past inspection.
        exchange.outcome = { verdict: 'failed', reason: 'The client started TLS too late for it to be inspected.' };
        upstream.destroy();
        socket.destroy();
      });
      this.#splice(exchange, socket, upstream);
    } catch (error) {
      cutOff(exchange, socket, error);
    }
  }

  #splice(exchange: Exchange, socket: Socket, upstream: Duplex): void {
    splice(exchange, socket, upstream);
    this.#parts.recordOpening(exchange);
  }
}
