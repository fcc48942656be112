// Posing as the site at the start of a tunnel.

import type { Socket } from 'node:net';
import { type SecureContext, TLSSocket } from 'node:tls';
import { errorCode } from '../base/system-error.ts';
import type { Exchange, Outcome } from '../engine/exchange/exchange.ts';
import type { AskedAddress, Client, InspectedTunnel } from '../http/client.ts';
import { HeaderList } from '../http/headers.ts';
import { isAdminHost } from '../http/own-addresses.ts';
import { helloIn, serverNameOf } from '../tls/client-hello.ts';

/** In some protocols the server speaks first, so a silent client is not waited for any longer than this. */
const FIRST_BYTE_MILLISECONDS = 3000;
const HANDSHAKE_MILLISECONDS = 30_000;
/** A real hello has a few kilobytes and comes in a few pieces. */
const HELLO_LIMITS = { bytes: 32 * 1024, reads: 4096 };
/** Such a tunnel is not recorded; the requests inside it are. */
export const INSPECTED: Outcome = { verdict: 'tunnelled', isInspected: true };

/** Reads the requests inside an inspected tunnel, which then take the usual way. */
export type ServeInside = (secured: TLSSocket, client: Client) => void;

export function peekFirstByte(socket: Socket): Promise<number | undefined> {
  return new Promise((resolve) => {
    const finish = (): void => {
      clearTimeout(timer);
      socket.off('readable', finish).off('close', finish);
      const start: Buffer | null = socket.read();
      if (start) socket.unshift(start);
      resolve(start?.[0]);
    };
    const timer = setTimeout(finish, FIRST_BYTE_MILLISECONDS);
    socket.on('readable', finish).on('close', finish);
  });
}

/** The name in the client's hello, which is left to be read again. A client that never finishes it is cut off. */
export function peekServerName(socket: Socket): Promise<string | undefined> {
  return new Promise((resolve) => {
    let received = Buffer.alloc(0);
    let reads = 0;
    const finish = (name?: string): void => {
      clearTimeout(timer);
      socket.off('readable', read).off('end', hangUp).off('close', hangUp);
      if (!socket.destroyed) socket.unshift(received);
      resolve(name);
    };
    const hangUp = (): void => {
      socket.destroy();
      finish();
    };
    const read = (): void => {
      const chunk: Buffer | null = socket.read();
      if (!chunk) return;
      received = Buffer.concat([received, chunk]);
      const hello = helloIn(received);
      if (hello) finish(serverNameOf(hello));
      else if (received.length > HELLO_LIMITS.bytes || ++reads > HELLO_LIMITS.reads) finish();
    };
    const timer = setTimeout(hangUp, HANDSHAKE_MILLISECONDS);
    socket.on('readable', read).on('end', hangUp).on('close', hangUp);
    read();
  });
}

function outcomeOfBrokenHandshake({ received }: Exchange, error: Error | null): Outcome {
  // The app tests for trust in this way, which is no traffic.
  if (isAdminHost(received.target.host)) return { verdict: 'admin' };
  const code = errorCode(error) ?? '';
  const isSilent = !code.startsWith('ERR_SSL');
  // Many programs refuse by hanging up. A browser says so, and hangs up on connections that it no longer needs.
  if (isSilent && new HeaderList(received.headers).get('user-agent')?.startsWith('Mozilla/')) return INSPECTED;
  const isRefusal = isSilent || /ALERT_(.*CERTIFICATE|UNKNOWN_CA|ACCESS_DENIED|DECRYPT)/.test(code);
  const reason = isRefusal
    ? "The client did not accept Privet's certificate: it does not trust the authority, or it pins the site's own."
    : `The client and Privet could not agree on TLS (${code}).`;
  return { verdict: 'failed', reason, refusedCertificate: true };
}

function describeTunnel(
  { request: { target, headers }, received, decision }: Exchange,
  asked?: AskedAddress,
): InspectedTunnel {
  const authority = target.authority.replace(/:443$/, '');
  return {
    target: { ...target, authority },
    asked,
    headers,
    decision,
    receivedHeaders: new HeaderList(received.headers),
  };
}

function protocolsFor({ snapshot, decision }: Exchange): string[] {
  const offersHttp2 = snapshot.settings.enableHttp2 && !decision.actions.has('downgrade-http-version');
  return offersHttp2 ? ['h2', 'http/1.1'] : ['http/1.1'];
}

export function acceptTls(
  exchange: Exchange,
  socket: Socket,
  secureContext: SecureContext,
  serve: ServeInside,
  asked?: AskedAddress,
): void {
  const secured = new TLSSocket(socket, { isServer: true, secureContext, ALPNProtocols: protocolsFor(exchange) });
  const hangUp = (): void => void secured.destroy();
  const timer = setTimeout(hangUp, HANDSHAKE_MILLISECONDS);
  // The exchange is recorded when the client's socket closes, so this stands unless the handshake succeeds.
  const noteFailure = (): void => {
    clearTimeout(timer);
    exchange.outcome = outcomeOfBrokenHandshake(exchange, secured.errored);
  };
  socket.prependListener('close', noteFailure);
  secured.on('error', () => undefined).on('end', hangUp);
  secured.once('secure', () => {
    clearTimeout(timer);
    socket.off('close', noteFailure);
    secured.off('end', hangUp);
    exchange.outcome = INSPECTED;
    serve(secured, { ...exchange.client, tunnel: describeTunnel(exchange, asked) });
  });
}
