import type { FastifyInstance } from 'fastify';
import { addHistoryRoutes } from './history.ts';
import { addOverviewRoutes } from './overview.ts';
import { addQuickRuleRoutes } from './quick-rules.ts';
import { addRequestLogRoutes } from './request-log.ts';

export function addActivityRoutes(app: FastifyInstance): void {
  addOverviewRoutes(app);
  addRequestLogRoutes(app);
  addQuickRuleRoutes(app);
  addHistoryRoutes(app);
}
