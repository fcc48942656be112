import { Readable } from 'node:stream';
import type { FastifyInstance } from 'fastify';
import { eraseLog, exportLog, getLog, getStorage, type LogFilter } from '../../../../shared/api/request-log.ts';
import type { Activity } from '../../../activity/activity.ts';
import { exportCsv, exportJson } from '../../../activity/log-export.ts';
import { asDownload, route } from '../route.ts';

const PAGE_SIZE = 50;
const MAX_CLIENTS = 100;

/** An empty field filters nothing. */
function filterOf({ verdict, host, client, rule }: LogFilter): LogFilter {
  return { verdict, host: host?.trim().toLowerCase(), client: client || undefined, rule: rule || undefined };
}

export function addRequestLogRoutes(app: FastifyInstance, activity: Activity): void {
  route(app, getLog, async ({ query }) => {
    const { before = Number.MAX_SAFE_INTEGER, limit = PAGE_SIZE } = query;
    const rows = await activity.log.read(filterOf(query), before, limit + 1);
    const recent = activity.log.live.list().map(({ identity }) => identity);
    const clients = [...new Set([...rows.map(({ client }) => client), ...recent])].slice(0, MAX_CLIENTS).sort();
    return { rows: rows.slice(0, limit), hasMore: rows.length > limit, clients };
  });
  route(app, exportLog, ({ query, reply }) => {
    const { log } = activity;
    asDownload(reply, `privet-requests.${query.format}`);
    if (query.format === 'json') return Readable.from(exportJson(log, filterOf(query)), { objectMode: false });
    reply.type('text/csv; charset=utf-8');
    return Readable.from(exportCsv(log, filterOf(query)), { objectMode: false });
  });
  route(app, eraseLog, async () => {
    await activity.log.erase();
    return activity.storage();
  });
  route(app, getStorage, () => activity.storage());
}
