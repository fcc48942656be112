import { expect, test } from 'vitest';
import { clientBehind } from './balancer.ts';

test.each([
  ['127.0.0.10', '127.0.0.1', '127.0.0.1'],
  ['127.0.0.10', '192.0.2.7', '192.0.2.7'],
  ['192.0.2.1', '192.0.2.7', '192.0.2.7'],
  ['192.0.2.1', '127.0.0.1', '192.0.2.1'],
  ['192.0.2.1', '::1', '192.0.2.1'],
])('where the balancer %s names %s, the client is %s', (host, named, expected) => {
  const listener = { host: '192.0.2.2', port: 8118 };
  const balancer = { host, port: 1, listener };
  expect(clientBehind(balancer, { source: { host: named, port: 2 }, destination: listener }).host).toBe(expected);
});
