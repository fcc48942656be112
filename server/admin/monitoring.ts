import type { FastifyInstance } from 'fastify';
import type { Registry } from 'prom-client';
import type { Exchange } from '../engine/exchange/exchange.ts';
import type { Health } from '../listen/health.ts';
import { HEALTH_PATH } from '../listen/health.ts';
import type { MetricSources } from './metrics.ts';

const METRICS_PATH = '/metrics';

/** Health checks and scrapes come every few seconds, and would drown the traffic in logs and counts. */
export function isMonitoring({ outcome, received }: Exchange): boolean {
  if (outcome.verdict !== 'admin') return false;
  const [path] = received.target.path.split('?');
  return path === HEALTH_PATH || path === METRICS_PATH;
}

export function addHealthRoute(app: FastifyInstance, health: Health): void {
  app.get(HEALTH_PATH, (_request, reply) => {
    const { statusCode, body } = health.report();
    return reply.code(statusCode).send(body);
  });
}

/** prom-client is loaded by the first scrape, so that it costs nothing where nobody scrapes. */
export function addMetricsRoute(app: FastifyInstance, sources: MetricSources): void {
  let loading: Promise<Registry> | undefined;
  app.get(METRICS_PATH, async (_request, reply) => {
    loading ??= import('./metrics.ts').then(({ createRegistry }) => createRegistry(sources));
    const registry = await loading;
    return reply.type(registry.contentType).send(await registry.metrics());
  });
}
