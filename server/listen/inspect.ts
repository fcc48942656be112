import type { Socket } from 'node:net';
import { type SecureContext, TLSSocket } from 'node:tls';
import { causeOf, errorCode } from '../base/system-error.ts';
import type { Exchange, Outcome } from '../engine/exchange/exchange.ts';
import { connectForClient, planTrip } from '../engine/phases/forward.ts';
import { type InspectedTunnel, registerClient } from '../http/client.ts';
import { Failure } from '../http/failure.ts';
import { HeaderList } from '../http/headers.ts';
import { isAdminHost } from '../http/own-addresses.ts';
import { connectThrough } from '../upstream/parent-tunnel.ts';
import { spliceClient } from './splice.ts';
import { TUNNEL_OPEN } from './tunnel.ts';

const TLS_HANDSHAKE_RECORD = 0x16;
/** In some protocols the server speaks first, so a silent client is not waited for any longer than this. */
const FIRST_BYTE_MILLISECONDS = 3000;
const HANDSHAKE_MILLISECONDS = 30_000;

function peekFirstByte(socket: Socket): Promise<number | undefined> {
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

function handshakeFailure(error: Error | undefined): Outcome {
  const code = errorCode(error) ?? '';
  const isRefusal = !code.startsWith('ERR_SSL') || /ALERT_(.*CERTIFICATE|UNKNOWN_CA|ACCESS_DENIED|DECRYPT)/.test(code);
  const reason = isRefusal
    ? "The client did not accept Privet's certificate: it does not trust the authority, or it pins the site's own."
    : `The client and Privet could not agree on TLS (${code}).`;
  return { verdict: 'failed', reason, refusedCertificate: true };
}

function describeTunnel({ request: { target, headers }, received, decision }: Exchange): InspectedTunnel {
  const authority = target.authority.replace(/:443$/, '');
  return { target: { ...target, authority }, headers, decision, receivedHeaders: new HeaderList(received.headers) };
}

function acceptTls(exchange: Exchange, secureContext: SecureContext, serve: (socket: Socket) => void): void {
  const { client, outgoing } = exchange;
  const secured = new TLSSocket(client.socket, { isServer: true, secureContext, ALPNProtocols: ['http/1.1'] });
  const timer = setTimeout(() => secured.destroy(), HANDSHAKE_MILLISECONDS);
  const hangUp = (): void => void secured.destroy();
  // The exchange is recorded when the client's socket closes, so this stands unless the handshake succeeds.
  exchange.outcome = handshakeFailure(undefined);
  const noteError = (error: Error): void => {
    exchange.outcome = handshakeFailure(error);
  };
  secured
    .on('_tlsError', noteError)
    .on('error', () => undefined)
    .on('end', hangUp);
  outgoing.on('close', () => clearTimeout(timer));
  secured.once('secure', () => {
    clearTimeout(timer);
    secured.off('_tlsError', noteError).off('end', hangUp);
    exchange.outcome = { verdict: 'tunnelled', isInspected: true };
    registerClient({ ...client, socket: secured, tunnel: describeTunnel(exchange) });
    serve(secured);
  });
}

/** What is not TLS, such as a ws:// WebSocket, gets the tunnel that it would have got without inspection. */
async function passThrough(exchange: Exchange): Promise<void> {
  const { socket } = exchange.client;
  exchange.outcome = { verdict: 'tunnelled' };
  if (
    socket.destroyed ||
    socket.readableEnded ||
    isAdminHost(exchange.request.target.host) ||
    exchange.services.effects.answerLocally(exchange)
  ) {
    socket.destroy();
    return;
  }
  try {
    const trip = planTrip(exchange);
    const upstream = await connectForClient(exchange, (signal) =>
      connectThrough({ ...trip, signal }, exchange.request.headers),
    );
    socket.once('data', (start: Buffer) => {
      if (start[0] !== TLS_HANDSHAKE_RECORD) return;
      // Waiting must not be a way past inspection.
      exchange.outcome = { verdict: 'failed', reason: 'The client started TLS too late for it to be inspected.' };
      upstream.destroy();
      socket.destroy();
    });
    spliceClient(exchange, upstream, '');
  } catch (error) {
    exchange.outcome = { verdict: 'failed', reason: causeOf(error) };
    socket.destroy();
  }
}

/** Answers CONNECT by posing as the site. `serve` reads the requests inside, which then take the usual way. */
export async function inspectTunnel(exchange: Exchange, serve: (socket: Socket) => void): Promise<void> {
  const { services, snapshot, request, client } = exchange;
  const context = await services.certificates.contextFor(request.target.host, snapshot).catch((error: unknown) => {
    throw new Failure('tls-failed', `Privet cannot make a certificate for the site: ${causeOf(error)}.`);
  });
  client.socket.write(TUNNEL_OPEN);
  const isTls = (await peekFirstByte(client.socket)) === TLS_HANDSHAKE_RECORD;
  if (isTls && !client.socket.destroyed) acceptTls(exchange, context, serve);
  else await passThrough(exchange);
}
