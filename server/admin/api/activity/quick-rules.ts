import type { FastifyInstance } from 'fastify';
import { addQuickRule, getTemporaryRules, undoQuickRule } from '../../../../shared/api/quick-rules.ts';
import { QuickRules } from '../../../editing/quick-rules.ts';
import { ApiError, requireEditing, route } from '../route.ts';

export function addQuickRuleRoutes(app: FastifyInstance): void {
  // The services come with the first request.
  let quickRules: QuickRules | undefined;

  route(app, getTemporaryRules, ({ exchange }) => ({
    rules: exchange.services.temporaryRules.active.map(({ summary }) => summary),
  }));
  route(app, addQuickRule, ({ exchange, body }) => {
    requireEditing(exchange);
    quickRules ??= new QuickRules(exchange.services);
    return quickRules.add(body, exchange.client);
  });
  route(app, undoQuickRule, async ({ exchange, query }) => {
    requireEditing(exchange);
    const message = await quickRules?.undo(query.id);
    if (message === undefined) {
      throw new ApiError(404, 'That rule has ended, was edited or is too old to take back. See History for its file.');
    }
    return { message };
  });
}
