import type { FastifyInstance } from 'fastify';
import { getOverview, getStatistics, setFiltering } from '../../../../shared/api/overview.ts';
import type { LiveLog } from '../../../activity/live-log.ts';
import { unpack } from '../../../activity/packed-request.ts';
import type { RequestLog } from '../../../activity/request-log.ts';
import type { LiveConfig } from '../../../config/live-config.ts';
import type { Exchange } from '../../../engine/exchange/exchange.ts';
import type { FilteringSwitch } from '../../../engine/exchange/filtering-switch.ts';
import { identityOf } from '../../../engine/exchange/identity.ts';
import { type Header, HeaderList } from '../../../http/headers.ts';
import { isAdminHost } from '../../../http/own-addresses.ts';
import { ApiError } from '../../visit/api-error.ts';
import { route } from '../route.ts';
import { measureReach } from './reach.ts';

const MAX_DIAGNOSTICS = 200;
const MAX_COMPARED = 500;
const LATELY_MILLISECONDS = 600_000;

/**
 * Browsers bypass the proxy for this machine's own addresses, so a direct visit says nothing. Then the sign is a recent
 * proxied request from the same address and User-Agent, which needs no probe to any host.
 */
function usesProxy(exchange: Exchange, live: LiveLog): boolean {
  const { received } = exchange;
  if (isAdminHost(received.target.host)) return true;
  const agentOf = (headers: readonly Header[]): string | undefined => new HeaderList(headers).get('user-agent');
  const agent = agentOf(received.headers);
  const address = identityOf(exchange);
  const since = Date.now() - LATELY_MILLISECONDS;
  const own = live.list().filter((entry) => entry.startedAt > since && entry.identity === address);
  return own.slice(-MAX_COMPARED).some((entry) => agentOf(unpack(entry).headers) === agent);
}

export function addOverviewRoutes(
  app: FastifyInstance,
  config: LiveConfig,
  filtering: FilteringSwitch,
  log: RequestLog,
): void {
  route(app, getOverview, ({ exchange }) => {
    const errorsFirst = ['error', 'warning'].flatMap((wanted) =>
      config.diagnostics.filter(({ severity }) => severity === wanted),
    );
    const hasOwnInspection = (client: string): boolean =>
      config.snapshot.devices.find(client)?.inspection !== undefined;
    return {
      filtering: { isOn: filtering.isOn, pauseSecondsLeft: filtering.pauseSecondsLeft },
      diagnostics: errorsFirst.slice(0, MAX_DIAGNOSTICS),
      usesProxy: usesProxy(exchange, log.live),
      reach: measureReach(log.live.list(), identityOf(exchange), Date.now(), hasOwnInspection),
    };
  });
  route(app, setFiltering, ({ exchange, body }) => {
    if (!exchange.snapshot.settings.enableRemoteToggle) {
      throw new ApiError(403, 'Switching is off. Put "enable-remote-toggle 1" in the main configuration to allow it.');
    }
    if (body.isOn || body.seconds === undefined) filtering.set(body.isOn);
    else filtering.pause(body.seconds);
    return { isOn: filtering.isOn, pauseSecondsLeft: filtering.pauseSecondsLeft };
  });
  route(app, getStatistics, ({ query }) => log.statistics(query.range));
}
