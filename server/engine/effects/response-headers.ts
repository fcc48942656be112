import { formatHeader } from '../../http/headers.ts';
import { blockOrReplace, type Effect, parameterOf } from './effect.ts';

export const crunchServerHeader: Effect = {
  when: ['crunch-server-header'],
  response(exchange, { headers }) {
    const text = parameterOf(exchange, 'crunch-server-header');
    headers.removeWhere((header) => formatHeader(header).includes(text));
  },
};

export const hideContentDisposition: Effect = {
  when: ['hide-content-disposition'],
  response: (exchange, { headers }) =>
    headers.update('content-disposition', blockOrReplace(exchange, 'hide-content-disposition')),
};
