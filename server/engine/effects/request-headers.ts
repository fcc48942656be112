import { parseHeader } from '../../http/headers.ts';
import { blockOrReplace, type Effect, keywordOf, parameterOf } from './effect.ts';
import { containing } from './name-case.ts';

export const addHeader: Effect = {
  when: ['add-header'],
  request({ request, decision }) {
    for (const line of decision.actions.values('add-header')) request.headers.append(...parseHeader(line));
  },
};

export const crunchClientHeader: Effect = {
  when: ['crunch-client-header'],
  request(exchange) {
    const text = parameterOf(exchange, 'crunch-client-header');
    exchange.request.headers.removeWhere(containing(text, exchange.arrival.protocol));
  },
};

export const changeXForwardedFor: Effect = {
  when: ['change-x-forwarded-for'],
  request(exchange) {
    const { request, client } = exchange;
    if (keywordOf(exchange, 'change-x-forwarded-for') !== 'add') request.headers.remove('x-forwarded-for');
    else request.headers.set('X-Forwarded-For', [...request.headers.tokens('x-forwarded-for'), client.host].join(', '));
  },
};

export const hideForwardedForHeaders: Effect = {
  when: ['hide-forwarded-for-headers'],
  request: ({ request }) => request.headers.remove('x-forwarded-for'),
};

export const hideAcceptLanguage: Effect = {
  when: ['hide-accept-language'],
  request: (exchange) =>
    exchange.request.headers.update('accept-language', blockOrReplace(exchange, 'hide-accept-language')),
};

export const hideFromHeader: Effect = {
  when: ['hide-from-header'],
  request: (exchange) => exchange.request.headers.update('from', blockOrReplace(exchange, 'hide-from-header')),
};

export const hideUserAgent: Effect = {
  when: ['hide-user-agent'],
  request(exchange) {
    const { headers } = exchange.request;
    headers.update('user-agent', () => parameterOf(exchange, 'hide-user-agent'));
    headers.removeWhere(([name]) => /^(sec-ch-ua|ua-)/i.test(name));
  },
};

export const preventCompression: Effect = {
  when: ['prevent-compression'],
  request: ({ request }) => request.headers.remove('accept-encoding'),
};
