import type { FastifyInstance } from 'fastify';
import { exportBackup, getDiff, getVersions, importBackup, restoreVersions } from '../../../../shared/api/history.ts';
import type { LiveConfig } from '../../../config/live-config.ts';
import type { History } from '../../../editing/history.ts';
import { applyBackup, makeBackup, restore } from '../../../editing/replace-files.ts';
import type { Blocklists } from '../../../lists/blocklists.ts';
import { ApiError } from '../../visit/api-error.ts';
import { asDownload, requireEditing, route } from '../route.ts';

const PAGE_SIZE = 50;

function orNotFound<Found>(found: Found | undefined): Found {
  if (found === undefined) throw new ApiError(404, 'No file that the configuration names has such a version.');
  return found;
}

export function addHistoryRoutes(
  app: FastifyInstance,
  config: LiveConfig,
  history: History,
  lists: Pick<Blocklists, 'compiled'>,
): void {
  /** user.list is compiled after the rest. */
  async function inForce<Result>(result: Result): Promise<Result> {
    await lists.compiled();
    return result;
  }

  route(app, getVersions, async ({ query: { file, limit = PAGE_SIZE } }) => {
    const versions = await history.list(file, limit + 1);
    return { versions: versions.slice(0, limit), hasMore: versions.length > limit };
  });
  route(app, getDiff, async ({ query }) => orNotFound(await history.diff(query.id, query.against)));
  route(app, restoreVersions, async ({ exchange, body }) => {
    requireEditing(exchange);
    return inForce(orNotFound(await restore({ config, history }, body.ids)));
  });
  route(app, exportBackup, ({ exchange, reply }) => {
    const [day] = new Date().toISOString().split('T');
    asDownload(reply, `privet-backup-${day}.json`);
    return makeBackup(exchange.snapshot);
  });
  route(app, importBackup, async ({ exchange, body }) => {
    requireEditing(exchange);
    return inForce(await applyBackup({ config, history }, body));
  });
}
