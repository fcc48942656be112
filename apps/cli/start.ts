import { Activity } from '../../server/activity/activity.ts';
import { Counters } from '../../server/activity/counters.ts';
import { logExchange } from '../../server/activity/debug-log.ts';
import { createServer } from '../../server/admin/app.ts';
import { isMonitoring } from '../../server/admin/monitoring.ts';
import { Log } from '../../server/base/log.ts';
import { createRegexGuard } from '../../server/base/regex-guard.ts';
import { causeOf } from '../../server/base/system-error.ts';
import type { LiveConfig } from '../../server/config/live-config.ts';
import { ClientTags } from '../../server/engine/exchange/client-tags.ts';
import type { Exchange } from '../../server/engine/exchange/exchange.ts';
import { FilteringSwitch } from '../../server/engine/exchange/filtering-switch.ts';
import { TemporaryRules } from '../../server/engine/exchange/temporary-rules.ts';
import { TrustKeeper } from '../../server/engine/exchange/trust-keeper.ts';
import { FilterWorkers } from '../../server/filtering/workers.ts';
import { OwnAddresses } from '../../server/http/own-addresses.ts';
import { Connections } from '../../server/listen/connections.ts';
import { Health } from '../../server/listen/health.ts';
import { Listeners } from '../../server/listen/listeners.ts';
import { Blocklists } from '../../server/lists/blocklists.ts';
import type { Services } from '../../server/services.ts';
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
