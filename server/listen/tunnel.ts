import type { Exchange } from '../engine/exchange/exchange.ts';
import { connectForClient, planTrip } from '../engine/phases/forward.ts';
import { connectThrough } from '../upstream/parent-tunnel.ts';
import { BulkReader } from './bulk-reader.ts';
import { spliceClient } from './splice.ts';

export const TUNNEL_OPEN = 'HTTP/1.1 200 Connection established\r\n\r\n';

/** Answers CONNECT with a plain tunnel to the target. */
export async function openTunnel(exchange: Exchange): Promise<void> {
  const trip = planTrip(exchange);
  // A forwarder's answer has to be read in the usual way first.
  const reader = trip.route.socks || trip.route.parent ? undefined : new BulkReader(exchange.client.socket);
  const upstream = await connectForClient(exchange, (signal) =>
    connectThrough({ ...trip, signal, onread: reader?.options }, exchange.request.headers),
  );
  if (reader) reader.source = upstream;
  spliceClient(exchange, upstream, TUNNEL_OPEN);
}
