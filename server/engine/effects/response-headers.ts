import { blockOrReplace, type Effect, parameterOf } from './effect.ts';
import { containing } from './name-case.ts';

export const crunchServerHeader: Effect = {
  when: ['crunch-server-header'],
  response(exchange, { headers, protocol }) {
    const text = parameterOf(exchange, 'crunch-server-header');
    headers.removeWhere(containing(text, protocol));
  },
};

export const hideContentDisposition: Effect = {
  when: ['hide-content-disposition'],
  response: (exchange, { headers }) =>
    headers.update('content-disposition', blockOrReplace(exchange, 'hide-content-disposition')),
};
