import { connectThrough } from '../upstream/parent-tunnel.ts';
import type { Exchange } from './exchange.ts';
import { planTrip } from './forward.ts';
import { spliceClient } from './splice.ts';

export const TUNNEL_OPEN = 'HTTP/1.1 200 Connection established\r\n\r\n';

/** Answers CONNECT with a plain tunnel to the target. */
export async function openTunnel(exchange: Exchange): Promise<void> {
  const upstream = await connectThrough(planTrip(exchange), exchange.request.headers);
  spliceClient(exchange, upstream, TUNNEL_OPEN);
}
