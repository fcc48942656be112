import { Readable } from 'node:stream';
import type { FastifyInstance } from 'fastify';
import {
  eraseLog,
  exportLog,
  getLog,
  getStorage,
  getVisit,
  getVisits,
  type LogFilter,
} from '../../../../shared/api/request-log.ts';
import type { Activity } from '../../../activity/activity.ts';
import { exportCsv, exportJson } from '../../../activity/log-export.ts';
import { matchesFilter } from '../../../activity/log-rows.ts';
import { describeVisit, groupByPage, touchedRows } from '../../../activity/visits.ts';
import type { Exchange } from '../../../engine/exchange/exchange.ts';
import { ApiError } from '../../visit/api-error.ts';
import { asDownload, route } from '../route.ts';

const PAGE_SIZE = 50;
const MAX_VISITS = 30;
const MAX_CLIENTS = 100;

/** An empty field filters nothing. */
function filterOf({ verdict, host, client, rule }: LogFilter): LogFilter {
  return { verdict, host: host?.trim().toLowerCase(), client: client || undefined, rule: rule || undefined };
}

/** Names are not stored with the rows, so that a new one shows for earlier requests too. */
function withDevices<Row extends { readonly client: string }>(
  { snapshot }: Exchange,
  rows: readonly Row[],
): (Row & { device?: string })[] {
  return rows.map((row) => ({ ...row, device: snapshot.devices.find(row.client)?.name }));
}

export function addRequestLogRoutes(app: FastifyInstance, activity: Activity): void {
  route(app, getLog, async ({ query, exchange }) => {
    const { before = Number.MAX_SAFE_INTEGER, limit = PAGE_SIZE } = query;
    const rows = await activity.log.read(filterOf(query), before, limit + 1);
    const recent = activity.log.live.list().map(({ identity }) => identity);
    const clients = [...new Set([...rows.map(({ client }) => client), ...recent])].slice(0, MAX_CLIENTS).sort();
    const named = withDevices(
      exchange,
      [...clients, query.client ?? ''].map((client) => ({ client })),
    );
    const deviceNames = Object.fromEntries(named.flatMap(({ client, device }) => (device ? [[client, device]] : [])));
    return { rows: withDevices(exchange, rows.slice(0, limit)), hasMore: rows.length > limit, clients, deviceNames };
  });
  route(app, getVisits, ({ query, exchange }) => {
    const filter = filterOf(query);
    const entries = activity.log.live.list().filter((entry) => matchesFilter(entry, filter));
    const matching = new Set(entries.map(({ id }) => id));
    const visits = groupByPage(activity.recentRequests()).filter(({ all }) => all.some(({ id }) => matching.has(id)));
    return { visits: withDevices(exchange, visits.slice(0, MAX_VISITS).map(describeVisit)) };
  });
  route(app, getVisit, ({ query, exchange }) => {
    const visit = groupByPage(activity.recentRequests()).find(({ page }) => page.id === query.id);
    if (!visit) throw new ApiError(404, 'That page is no longer in the live log.');
    return { rows: withDevices(exchange, touchedRows(visit)) };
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
