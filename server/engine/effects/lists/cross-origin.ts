// Privet's own answers hold no secret, so every page may read them.

import { type Header, HeaderList } from '../../../http/headers.ts';
import type { Reply } from '../../../http/reply.ts';
import type { Exchange } from '../../exchange/exchange.ts';

function isPreflight(method: string, headers: HeaderList): boolean {
  return method === 'OPTIONS' && headers.has('access-control-request-method');
}

/** Lets the page that asked have the reply, or, for a preflight, go on to ask for it. */
export function readableByPage({ received, request }: Exchange, reply: Reply): Reply {
  const asked = new HeaderList(received.headers);
  const origin = asked.get('origin');
  const headers: Header[] = [
    ['Access-Control-Allow-Origin', origin ?? '*'],
    ['Access-Control-Allow-Credentials', 'true'],
    ['Cross-Origin-Resource-Policy', 'cross-origin'],
  ];
  if (!isPreflight(request.method, asked)) return { ...reply, headers: [...(reply.headers ?? []), ...headers] };
  headers.push(
    ['Access-Control-Allow-Methods', asked.get('access-control-request-method') ?? ''],
    ['Access-Control-Allow-Headers', asked.get('access-control-request-headers') ?? ''],
    // The real site must be asked again once the rule is gone.
    ['Access-Control-Max-Age', '0'],
  );
  return { status: 200, headers, body: Buffer.alloc(0) };
}
