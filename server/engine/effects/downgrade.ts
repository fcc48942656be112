import type { Effect } from './effect.ts';

export const downgradeHttpVersion: Effect = {
  when: ['downgrade-http-version'],
  request(exchange) {
    // HTTP/1.0 has no upgrades.
    if (exchange.kind === 'plain') exchange.request.version = '1.0';
  },
  response(_exchange, response) {
    response.isDowngraded = true;
  },
};
