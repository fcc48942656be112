import type { FastifyInstance } from 'fastify';
import { addQuickRule, getTemporaryRules, undoQuickRule } from '../../../../shared/api/quick-rules.ts';
import type { QuickRules } from '../../../editing/quick-rules.ts';
import type { TemporaryRules } from '../../../engine/exchange/temporary-rules.ts';
import { ApiError } from '../../visit/api-error.ts';
import { askedClient, requireEditing, route } from '../route.ts';

export function addQuickRuleRoutes(app: FastifyInstance, quickRules: QuickRules, temporaryRules: TemporaryRules): void {
  route(app, getTemporaryRules, () => ({
    rules: temporaryRules.active.map(({ summary }) => summary),
  }));
  route(app, addQuickRule, ({ exchange, body }) => {
    requireEditing(exchange);
    return quickRules.add(body, askedClient(exchange, body.device));
  });
  route(app, undoQuickRule, async ({ exchange, query }) => {
    requireEditing(exchange);
    const message = await quickRules.undo(query.id);
    if (message === undefined) {
      throw new ApiError(404, 'That rule has ended, was edited or is too old to take back. See History for its file.');
    }
    return { message };
  });
}
