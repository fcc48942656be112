import type { FastifyInstance } from 'fastify';
import { getCheck } from '../../../shared/api/check.ts';
import { route } from './route.ts';

export function addCheckRoutes(app: FastifyInstance): void {
  route(app, getCheck, async ({ exchange: { snapshot, services } }) => {
    const { checkSnapshot } = await import('../../config/check-snapshot.ts');
    return checkSnapshot(snapshot, services.guard);
  });
}
