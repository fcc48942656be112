import type { FastifyInstance } from 'fastify';
import { addQuickRuleRoutes } from './quick-rules.ts';

export function addActivityRoutes(app: FastifyInstance): void {
  addQuickRuleRoutes(app);
}
