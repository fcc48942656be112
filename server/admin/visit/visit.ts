import type { FastifyRequest } from 'fastify';
import { defaultPortOf } from '../../../shared/rules/target.ts';
import type { Endpoint } from '../../../shared/syntax/route.ts';
import type { Exchange } from '../../engine/exchange/exchange.ts';
import { HeaderList } from '../../http/headers.ts';
import { isAdminHost } from '../../http/own-addresses.ts';

const exchanges = new WeakMap<object, Exchange>();

export function beginVisit(incoming: object, exchange: Exchange): void {
  exchanges.set(incoming, exchange);
}

/** The exchange that brought a request to the admin pages: its client, snapshot and processed headers. */
export function exchangeOf({ raw }: FastifyRequest): Exchange {
  const exchange = exchanges.get(raw);
  if (!exchange) throw new Error('a request reached the admin pages past the pipeline');
  return exchange;
}

/** A header as the client sent it, before any action. */
export function sentHeader({ received }: Exchange, lowerName: string): string | undefined {
  return new HeaderList(received.headers).get(lowerName);
}

/** A query parameter as text; the first where it is repeated. */
export function queryValue({ query }: FastifyRequest, name: string): string | undefined {
  const value: unknown = Object(query)[name];
  const first: unknown = Array.isArray(value) ? value[0] : value;
  return typeof first === 'string' ? first : undefined;
}

/** The origin under which the client sees the admin pages. */
export function originOf({ received: { target } }: Exchange): string {
  const usualPort = new RegExp(`:${defaultPortOf(target.scheme)}$`);
  return `${target.scheme}://${target.authority.toLowerCase().replace(usualPort, '')}`;
}

/** Where this client reaches the proxy. */
export function proxyAddressFor({ received: { target }, client }: Exchange): Endpoint {
  const { host, port } = isAdminHost(target.host) ? client.listener : target;
  return { host, port };
}
