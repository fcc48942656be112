import { parseUrl, type Target } from '../../../shared/rules/target.ts';
import { type Effect, parameterOf } from './effect.ts';

function isSameHost(referrer: string, target: Target): boolean {
  return parseUrl(referrer)?.authority.toLowerCase() === target.authority.toLowerCase();
}

function hiddenReferrer(referrer: string, target: Target, parameter: string): string | undefined {
  const homePage = `${target.scheme}://${target.authority}/`;
  switch (parameter.toLowerCase()) {
    case 'block':
      return undefined;
    case 'forge':
      return homePage;
    case 'conditional-block':
      return isSameHost(referrer, target) ? referrer : undefined;
    case 'conditional-forge':
      return isSameHost(referrer, target) ? referrer : homePage;
    default:
      return parameter;
  }
}

export const hideReferrer: Effect = {
  when: ['hide-referrer'],
  request(exchange) {
    const { headers, target } = exchange.request;
    headers.update('referer', (referrer) => hiddenReferrer(referrer, target, parameterOf(exchange, 'hide-referrer')));
  },
};
