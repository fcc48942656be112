import type { Route } from './route.ts';

export function isDirect({ socks, parent }: Route): boolean {
  return !socks && !parent;
}

export function isSameRoute(one: Route, other: Route): boolean {
  const hops = ({ socks, parent, parentIsWebServer = false }: Route): string =>
    JSON.stringify([socks, parent, parentIsWebServer]);
  return hops(one) === hops(other);
}
