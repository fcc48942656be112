import type { FastifyInstance } from 'fastify';
import { exportBackup, getDiff, getVersions, importBackup, restoreVersions } from '../../../../shared/api/history.ts';
import { applyBackup, makeBackup, restore } from '../../../editing/replace-files.ts';
import { ApiError, asDownload, requireEditing, route } from '../route.ts';

const PAGE_SIZE = 50;

function orNotFound<Found>(found: Found | undefined): Found {
  if (found === undefined) throw new ApiError(404, 'No file that the configuration names has such a version.');
  return found;
}

export function addHistoryRoutes(app: FastifyInstance): void {
  route(app, getVersions, async ({ exchange, query: { file, limit = PAGE_SIZE } }) => {
    const versions = await exchange.services.activity.history.list(file, limit + 1);
    return { versions: versions.slice(0, limit), hasMore: versions.length > limit };
  });
  route(app, getDiff, async ({ exchange, query }) =>
    orNotFound(await exchange.services.activity.history.diff(query.id, query.against)),
  );
  route(app, restoreVersions, async ({ exchange, body }) => {
    requireEditing(exchange);
    return orNotFound(await restore(exchange.services, body.ids));
  });
  route(app, exportBackup, ({ exchange, reply }) => {
    const [day] = new Date().toISOString().split('T');
    asDownload(reply, `privet-backup-${day}.json`);
    return makeBackup(exchange.snapshot);
  });
  route(app, importBackup, ({ exchange, body }) => {
    requireEditing(exchange);
    return applyBackup(exchange.services, body);
  });
}
