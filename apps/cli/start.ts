import type { Log } from '../../server/base/log.ts';
import { causeOf } from '../../server/base/system-error.ts';
import type { LiveConfig } from '../../server/config/live-config.ts';
import type { OwnAddresses } from '../../server/http/own-addresses.ts';
import type { Listeners } from '../../server/listen/listeners.ts';
import { type Diagnostic, describeDiagnostic, errorsIn, newSince } from '../../shared/syntax/diagnostics.ts';
import { assemble } from './assemble.ts';

const DRAIN_MILLISECONDS = 10_000;
const LOG_LEVELS = { error: 'error', warning: 'warn', notice: 'info' } as const;

export interface RunningProxy {
  readonly config: LiveConfig;
  readonly log: Log;
  readonly ownAddresses: OwnAddresses;
  /** Requests under way get this long to finish. */
  stop(graceMilliseconds?: number): Promise<void>;
}

function logDiagnostics(log: Log, diagnostics: readonly Diagnostic[]): void {
  for (const diagnostic of diagnostics) {
    const { severity, file, line, message: cause } = diagnostic;
    log.logger[LOG_LEVELS[severity]]({ file, line, cause }, describeDiagnostic(diagnostic));
  }
}

async function updateListeners(listeners: Listeners, config: LiveConfig, ownAddresses: OwnAddresses): Promise<void> {
  try {
    await listeners.update(config.snapshot.settings);
  } finally {
    ownAddresses.listening = listeners.addresses;
  }
}

function followChanges(config: LiveConfig, log: Log, relisten: () => Promise<void>): void {
  config.on('rejected', (diagnostics) => {
    logDiagnostics(log, errorsIn(diagnostics));
    log.logger.error('the files were not reloaded; the last good rules stay in force');
  });
  config.on('change', (snapshot, previous, reason) => {
    log.open(snapshot);
    logDiagnostics(log, newSince(previous.diagnostics, snapshot.diagnostics));
    log.logger.info(reason === undefined ? 'reloaded the files' : `saved: ${reason}`);
    relisten().catch((error: unknown) => log.logger.error(causeOf(error)));
  });
}

/** Starts listening, and follows the files from then on. */
export async function startProxy(
  config: LiveConfig,
  stateFolder: string,
  listeners: Listeners,
  log: Log,
): Promise<RunningProxy> {
  logDiagnostics(log, config.diagnostics);
  const { connections, ownAddresses, close } = await assemble(config, log, stateFolder, listeners);
  const relisten = (): Promise<void> => updateListeners(listeners, config, ownAddresses);
  ownAddresses.listening = listeners.addresses;
  listeners.handTo({ accept: (socket) => connections.accept(socket), warn: (message) => log.logger.warn(message) });
  await relisten();
  followChanges(config, log, relisten);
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
    await close();
    await log.close();
  };
  return { config, log, ownAddresses, stop };
}
