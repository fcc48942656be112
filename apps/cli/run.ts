import { existsSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { Log } from '../../server/base/log.ts';
import { causeOf } from '../../server/base/system-error.ts';
import type { Snapshot } from '../../server/config/snapshot.ts';
import { rememberShipped } from '../../server/editing/editions.ts';
import { isUnspecified } from '../../server/http/addresses.ts';
import { Listeners } from '../../server/listen/listeners.ts';
import { type Endpoint, formatEndpoint } from '../../shared/syntax/route.ts';
import type { Account } from './account.ts';
import { reportListening } from './daemon.ts';
import { fitHeapGrowthTo, tuneHeap } from './heap.ts';
import { loadFiles } from './load-files.ts';
import { VERSION } from './package-info.ts';
import { handleSignals } from './signals.ts';
import type { RunningProxy } from './start.ts';
import { startProxy } from './start.ts';

/** As `privet`; as `privoxy --no-daemon`; or as the process that `privoxy` leaves in the background. */
export type Manner = 'privet' | 'privoxy' | 'daemon';

interface RunOptions {
  readonly configPath: string;
  readonly stateFolder: string;
  readonly pidFile?: string;
  readonly account?: Account;
  readonly manner: Manner;
  /** The proxy stops when this is done. */
  readonly whileListening?: (addresses: readonly Endpoint[]) => Promise<void>;
}

function headline({ ownAddresses }: RunningProxy): string {
  return `Privet ${VERSION} is listening on ${ownAddresses.listening.map(formatEndpoint).join(', ')}`;
}

function greeting(proxy: RunningProxy): string {
  const { ownAddresses, config } = proxy;
  const [first = { host: '127.0.0.1', port: 8118 }] = ownAddresses.listening;
  const host = isUnspecified(first.host) ? 'localhost' : first.host;
  return [
    headline(proxy),
    `  Admin page:  http://${formatEndpoint({ host, port: first.port })}/`,
    `  Files:       ${dirname(config.snapshot.configPath)}`,
    `  Browser:     set its HTTP and HTTPS proxy to ${host}, port ${first.port}, or run "privet browse"`,
  ].join('\n');
}

function writePidFile(path: string): void {
  try {
    writeFileSync(path, `${process.pid}\n`);
  } catch (error) {
    throw new Error(`cannot write the pid file ${path}: ${causeOf(error)}`);
  }
  process.on('exit', () => {
    try {
      rmSync(path, { force: true });
    } catch {
      // After --user, a file in a folder of root's has to stay.
    }
  });
}

/** It is missing where npm ran no install scripts. */
function warnOfMissingSqlite(log: Log): void {
  const folder = dirname(createRequire(import.meta.url).resolve('better-sqlite3/package.json'));
  if (existsSync(join(folder, 'build/Release/better_sqlite3.node'))) return;
  log.logger.warn(`SQLite is not built, so no history or statistics are kept; run "npm run install" in ${folder}`);
}

function openLog(snapshot: Snapshot, manner: Manner): Log {
  const log = new Log({ defaultFormat: manner === 'privet' ? 'text' : 'privoxy', echoes: manner === 'privoxy' });
  // A daemon has no standard error to fall back on.
  if (manner === 'daemon') log.openOrThrow(snapshot);
  else log.open(snapshot);
  return log;
}

/** Runs the proxy in this process. Gives an exit status only where it could not start. */
export async function run(options: RunOptions): Promise<number | undefined> {
  const { configPath, stateFolder, pidFile, account, manner, whileListening } = options;
  // Debian's init script, which logrotate calls, signals only a process of this name.
  if (manner !== 'privet') process.title = 'privoxy';
  tuneHeap();
  const config = await loadFiles(configPath);
  if (!config) return 1;
  fitHeapGrowthTo(config);
  account?.prepareLog(config.snapshot);
  const log = openLog(config.snapshot, manner);
  const listeners = new Listeners();
  if (account) {
    // Nothing else runs yet, so nothing else is done as root.
    await account.dropRootAfter(async () => {
      await listeners.update(config.snapshot.settings);
      if (pidFile !== undefined) writePidFile(pidFile);
    });
  }
  // An unusable state folder must not stop the proxy, and the store tells of it.
  await rememberShipped(stateFolder, config.snapshot).catch(() => undefined);
  const proxy = await startProxy(config, stateFolder, listeners, log);
  const stopSoon = handleSignals(proxy);
  if (!account && pidFile !== undefined) writePidFile(pidFile);
  warnOfMissingSqlite(log);
  if (manner === 'daemon') {
    reportListening(log);
    log.logger.info(headline(proxy));
  } else {
    console.log(greeting(proxy));
  }
  if (whileListening) await whileListening(proxy.ownAddresses.listening).then(stopSoon);
  return undefined;
}
