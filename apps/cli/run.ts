import { existsSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import type { Log } from '../../server/base/log.ts';
import { causeOf } from '../../server/base/system-error.ts';
import { rememberShipped } from '../../server/editing/editions.ts';
import { isUnspecified } from '../../server/http/addresses.ts';
import { Listeners } from '../../server/listen/listeners.ts';
import { formatEndpoint } from '../../shared/syntax/route.ts';
import type { Account } from './account.ts';
import { limitHeapGrowth, tuneMemory } from './heap.ts';
import { loadFiles } from './load-files.ts';
import { VERSION } from './package-info.ts';
import { handleSignals } from './signals.ts';
import type { RunningProxy } from './start.ts';
import { startProxy } from './start.ts';

interface RunOptions {
  readonly configPath: string;
  readonly stateFolder: string;
  readonly pidFile: string | undefined;
  readonly account: Account | undefined;
}

function greeting({ ownAddresses, config }: RunningProxy): string {
  const [first = { host: '127.0.0.1', port: 8118 }] = ownAddresses.listening;
  const host = isUnspecified(first.host) ? 'localhost' : first.host;
  return [
    `Privet ${VERSION} is listening on ${ownAddresses.listening.map(formatEndpoint).join(', ')}`,
    `  Admin page:  http://${formatEndpoint({ host, port: first.port })}/`,
    `  Files:       ${dirname(config.snapshot.configPath)}`,
    `  Browser:     set its HTTP and HTTPS proxy to ${host}, port ${first.port}`,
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

/** Runs the proxy in the foreground. Gives an exit status only where it could not start. */
export async function run({ configPath, stateFolder, pidFile, account }: RunOptions): Promise<number | undefined> {
  tuneMemory();
  const config = await loadFiles(configPath);
  if (!config) return 1;
  limitHeapGrowth(config);
  account?.prepareLog(config.snapshot);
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
  const proxy = await startProxy(config, stateFolder, listeners);
  handleSignals(proxy);
  if (!account && pidFile !== undefined) writePidFile(pidFile);
  warnOfMissingSqlite(proxy.log);
  console.log(greeting(proxy));
  return undefined;
}
