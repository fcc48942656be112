import type { FastifyInstance } from 'fastify';
import { Activity } from '../../server/activity/activity.ts';
import { Counters } from '../../server/activity/counters.ts';
import { logExchange } from '../../server/activity/debug-log.ts';
import { logOpening } from '../../server/activity/privoxy-log.ts';
import { Logins } from '../../server/admin/access/logins.ts';
import { addHistoryRoutes } from '../../server/admin/api/activity/history.ts';
import { addOverviewRoutes } from '../../server/admin/api/activity/overview.ts';
import { addQuickRuleRoutes } from '../../server/admin/api/activity/quick-rules.ts';
import { addRequestLogRoutes } from '../../server/admin/api/activity/request-log.ts';
import { addCheckRoutes } from '../../server/admin/api/check.ts';
import { addDeviceRoutes } from '../../server/admin/api/devices.ts';
import { addEditorRoutes } from '../../server/admin/api/editor/index.ts';
import { addFindRoutes } from '../../server/admin/api/find.ts';
import { addGuideRoutes } from '../../server/admin/api/guide.ts';
import { addHttpsRoutes } from '../../server/admin/api/https.ts';
import { setUpApi } from '../../server/admin/api/index.ts';
import { addListRoutes } from '../../server/admin/api/lists.ts';
import { addPresetRoutes } from '../../server/admin/api/presets.ts';
import { addSettingsRoutes } from '../../server/admin/api/settings/index.ts';
import { addTraceRoutes } from '../../server/admin/api/trace.ts';
import { addUpgradeRoutes } from '../../server/admin/api/upgrade.ts';
import { createAdminApp } from '../../server/admin/app.ts';
import { addCgiPages } from '../../server/admin/cgi/index.ts';
import { addPhonePage } from '../../server/admin/cgi/phone.ts';
import { addMetricsRoute, isMonitoring } from '../../server/admin/monitoring.ts';
import type { Log } from '../../server/base/log.ts';
import { createRegexGuard } from '../../server/base/regex-guard.ts';
import { Arrivals } from '../../server/clients/arrivals.ts';
import { DeviceLists } from '../../server/clients/device-lists.ts';
import type { LiveConfig } from '../../server/config/live-config.ts';
import { History } from '../../server/editing/history.ts';
import { QuickRules } from '../../server/editing/quick-rules.ts';
import { SettingsEditor } from '../../server/editing/settings/settings-editor.ts';
import { BodyFilters } from '../../server/engine/effects/body-filters.ts';
import { allEffects, Effects } from '../../server/engine/effects/registry.ts';
import type { Exchange } from '../../server/engine/exchange/exchange.ts';
import { Forwarder } from '../../server/engine/phases/forward.ts';
import { Engine } from '../../server/engine/phases/pipeline.ts';
import { FilterWorkers } from '../../server/filtering/workers.ts';
import { Searches } from '../../server/finder/searches.ts';
import { OwnAddresses } from '../../server/http/own-addresses.ts';
import { Connections } from '../../server/listen/connections.ts';
import { Health } from '../../server/listen/health.ts';
import { createHttp1Server, Http1Clients } from '../../server/listen/http1.ts';
import { Http2Clients } from '../../server/listen/http2.ts';
import type { Listeners } from '../../server/listen/listeners.ts';
import { Tunnels } from '../../server/listen/tunnel.ts';
import { Blocklists } from '../../server/lists/blocklists.ts';
import { Store } from '../../server/store/store.ts';
import { Certificates } from '../../server/tls/certificates.ts';
import { Sites } from '../../server/upstream/sites.ts';
import { assembleJudging } from './judging.ts';
import { VERSION as version } from './package-info.ts';

export interface Assembly {
  readonly connections: Connections;
  readonly ownAddresses: OwnAddresses;
  /** For when the last connection has ended. */
  close(): Promise<void>;
}

/** The one place that knows every part, and gives each the few that it uses. */
export async function assemble(
  config: LiveConfig,
  log: Log,
  stateFolder: string,
  listeners: Listeners,
): Promise<Assembly> {
  const guard = createRegexGuard(log);
  const ownAddresses = new OwnAddresses();
  const store = new Store(stateFolder, log);
  const history = new History(config, store);
  const activity = new Activity(config, store, history);
  const counters = new Counters();
  const health = new Health(config);
  const lists = await Blocklists.start({ config, log, guard, ownAddresses, stateFolder, version });
  const deviceLists = await DeviceLists.start({ config, log, guard, stateFolder, version, common: lists });
  const certificates = new Certificates(stateFolder, config, log);
  const workers = new FilterWorkers();
  const prepareFilters = (): void => workers.prepare(config.snapshot.filters.ofKind('filter'));
  config.on('change', prepareFilters);
  prepareFilters();
  const sites = new Sites();
  const judging = assembleJudging({ config, log, guard, ownAddresses, lists: deviceLists });
  const { filtering, clientTags, temporaryRules, trust, lines, decide, tracer } = judging;

  const bodies = new BodyFilters(workers, log);
  const effects = new Effects(allEffects({ guard, lines, bodies, trust, lists: deviceLists }));
  const record = (exchange: Exchange): void => {
    if (isMonitoring(exchange)) return;
    counters.count(exchange);
    activity.record(exchange);
    logExchange(exchange, log);
  };
  const forwarder = new Forwarder(sites, guard, ownAddresses);
  const searches = new Searches({ lists: deviceLists, dropTunnels: (test) => tunnels.drop(test) });
  const engine = new Engine({
    config,
    log,
    filtering,
    decide,
    searches,
    effects,
    lines,
    bodies,
    forwarder,
    ownAddresses,
    record,
  });

  const arrivals = new Arrivals();
  const addPages = (app: FastifyInstance): void => {
    const status = { version, config, counters, filtering, ownAddresses };
    addCgiPages(app, { ...status, stateFolder, tracer, clientTags, certificates });
    addPhonePage(app, arrivals, certificates);
  };
  const addApi = async (app: FastifyInstance): Promise<void> => {
    const logins = new Logins(stateFolder, log);
    await setUpApi(app, logins, version);
    addTraceRoutes(app, tracer, filtering);
    addPresetRoutes(app, config);
    addEditorRoutes(app, { config, lists, deviceLists, tracer, guard, workers, activity });
    addOverviewRoutes(app, config, filtering, activity.log);
    addRequestLogRoutes(app, activity);
    const quickRules = new QuickRules({ config, history, temporaryRules, tracer, guard, activity });
    addQuickRuleRoutes(app, quickRules, temporaryRules);
    addFindRoutes(app, searches, config, deviceLists);
    addHistoryRoutes(app, config, history, deviceLists);
    addDeviceRoutes(app, { config, history, lists: deviceLists, log: activity.log, certificates, arrivals });
    addListRoutes(app, config, lists);
    addHttpsRoutes(app, config, certificates);
    addGuideRoutes(app, stateFolder);
    addCheckRoutes(app, guard);
    const dropShutOut = (): void => connections.dropShutOut((address) => ownAddresses.includes(address));
    const editor = new SettingsEditor({ config, listeners, ownAddresses, dropShutOut });
    addSettingsRoutes(app, { config, editor, logins, stateFolder, ownAddresses, guard });
    addUpgradeRoutes(app, config, stateFolder, version);
    addMetricsRoute(app, { counters, config, health, filtering, version });
  };
  const server = createHttp1Server();
  const admin = await createAdminApp({ log, health, server, addPages, addApi });

  const http2 = new Http2Clients({ engine, config, admin });
  const tunnels: Tunnels = new Tunnels({
    engine,
    certificates,
    recordOpening: (exchange) => {
      activity.recordOpening(exchange);
      logOpening(exchange, log);
    },
    serveInside: (secured, client) => (secured.alpnProtocol === 'h2' ? http2 : http1).accept(secured, client),
  });
  const http1: Http1Clients = new Http1Clients(server, { engine, config, admin, tunnels });
  const connections = new Connections({ config, log, health, counters, http1, http2 });

  const close = async (): Promise<void> => {
    sites.close();
    await Promise.all([workers.close(), lists.close(), deviceLists.close(), activity.close()]);
  };
  return { connections, ownAddresses, close };
}
