import { Activity } from '../../server/activity/activity.ts';
import { TemporaryRules } from '../../server/activity/temporary-rules.ts';
import { createServer } from '../../server/admin/app.ts';
import { isMonitoring } from '../../server/admin/monitoring.ts';
import type { LiveConfig } from '../../server/config/live-config.ts';
import { FilterWorkers } from '../../server/filtering/workers.ts';
import { Blocklists } from '../../server/lists/blocklists.ts';
import { Log } from '../../server/log.ts';
import { ClientTags } from '../../server/proxy/client-tags.ts';
import { Connections } from '../../server/proxy/connections.ts';
import { Counters } from '../../server/proxy/counters.ts';
import { logExchange } from '../../server/proxy/debug-log.ts';
import type { Exchange } from '../../server/proxy/exchange.ts';
import { FilteringSwitch } from '../../server/proxy/filtering-switch.ts';
import { Health } from '../../server/proxy/health.ts';
import { Listeners } from '../../server/proxy/listeners.ts';
import { OwnAddresses } from '../../server/proxy/own-addresses.ts';
import { createRegexGuard } from '../../server/proxy/regex-guard.ts';
import { TrustKeeper } from '../../server/proxy/trust-keeper.ts';
import type { Services } from '../../server/services.ts';
import { causeOf } from '../../server/system-error.ts';
import { Certificates } from '../../server/tls/certificates.ts';
import { ConnectionPool } from '../../server/upstream/pool.ts';
import { type Diagnostic, describeDiagnostic } from '../../shared/syntax/diagnostics.ts';
import { VERSION } from './package-info.ts';

const DRAIN_MILLISECONDS = 10_000;
const LOG_LEVELS = { error: 'error', warning: 'warn', notice: 'info' } as const;

export interface RunningProxy {
  readonly services: Services;
  /** Requests under way get this long to finish. */
  stop(graceMilliseconds?: number): Promise<void>;
}

function logDiagnostics(log: Log, diagnostics: readonly Diagnostic[]): void {
  for (const diagnostic of diagnostics) {
    const { severity, file, line, message: cause } = diagnostic;
    log.logger[LOG_LEVELS[severity]]({ file, line, cause }, describeDiagnostic(diagnostic));
  }
}

async function createServices(config: LiveConfig, log: Log, stateFolder: string): Promise<Services> {
  const guard = createRegexGuard(log);
  const foundation = { version: VERSION, stateFolder, config, log, guard, ownAddresses: new OwnAddresses() };
  const counters = new Counters();
  const activity = new Activity(foundation);
  const lists = await Blocklists.start(foundation);
  const record = (exchange: Exchange): void => {
    if (isMonitoring(exchange)) return;
    counters.count(exchange);
    activity.record(exchange);
    logExchange(exchange);
  };
  return {
    ...foundation,
    filtering: new FilteringSwitch(config),
    clientTags: new ClientTags(),
    trust: new TrustKeeper(config, log),
    workers: new FilterWorkers(),
    pool: new ConnectionPool(),
    counters,
    health: new Health(config),
    activity,
    temporaryRules: new TemporaryRules(),
    lists,
    certificates: new Certificates(foundation),
    record,
  };
}

async function updateListeners({ config, ownAddresses }: Services, listeners: Listeners): Promise<void> {
  try {
    await listeners.update(config.snapshot.settings);
  } finally {
    ownAddresses.listening = listeners.addresses;
  }
}

function followChanges(services: Services, listeners: Listeners): void {
  const { config, log } = services;
  config.on('rejected', (diagnostics) => {
    logDiagnostics(
      log,
      diagnostics.filter(({ severity }) => severity === 'error'),
    );
    log.logger.error('the files were not reloaded; the last good rules stay in force');
  });
  config.on('change', (snapshot, previous, reason) => {
    log.open(snapshot);
    const known = new Set(previous.diagnostics.map(({ file, message }) => file + message));
    logDiagnostics(
      log,
      snapshot.diagnostics.filter(({ file, message }) => !known.has(file + message)),
    );
    log.logger.info(reason === undefined ? 'reloaded the files' : `saved: ${reason}`);
    updateListeners(services, listeners).catch((error: unknown) => log.logger.error(causeOf(error)));
  });
}

/** Puts the parts together and starts listening. */
export async function startProxy(
  config: LiveConfig,
  stateFolder: string,
  listeners = new Listeners(),
): Promise<RunningProxy> {
  const log = new Log();
  log.open(config.snapshot);
  logDiagnostics(log, config.diagnostics);
  const services = await createServices(config, log, stateFolder);
  const connections = new Connections(services, await createServer(services));
  services.ownAddresses.listening = listeners.addresses;
  listeners.handTo({ accept: (socket) => connections.accept(socket), warn: (message) => log.logger.warn(message) });
  await updateListeners(services, listeners);
  followChanges(services, listeners);
  const stopping = new AbortController();
  config
    .watch(stopping.signal)
    .catch((error: unknown) => log.logger.error({ err: error }, 'watching the files failed'));

  const stop = async (graceMilliseconds = DRAIN_MILLISECONDS): Promise<void> => {
    stopping.abort();
    const deadline = Date.now() + graceMilliseconds;
    await connections.announceEnd(graceMilliseconds / 2);
    listeners.close();
    await connections.drain(deadline);
    services.pool.close();
    await Promise.all([services.workers.close(), services.lists.close(), services.activity.close()]);
    await log.close();
  };
  return { services, stop };
}
