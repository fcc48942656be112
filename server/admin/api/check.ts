import type { FastifyInstance } from 'fastify';
import { getCheck } from '../../../shared/api/check.ts';
import type { RegexGuard } from '../../../shared/rules/regex-guard.ts';
import { route } from './route.ts';

export function addCheckRoutes(app: FastifyInstance, guard: RegexGuard): void {
  route(app, getCheck, async ({ exchange: { snapshot } }) => {
    const { checkSnapshot } = await import('../../config/check-snapshot.ts');
    return checkSnapshot(snapshot, guard);
  });
}
