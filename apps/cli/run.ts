import { rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { LiveConfig } from '../../server/config/live-config.ts';
import { loadConfiguration } from '../../server/config/load.ts';
import { isUnspecified } from '../../server/http/addresses.ts';
import type { Services } from '../../server/services.ts';
import { causeOf } from '../../server/system-error.ts';
import { formatDiagnostic } from '../../shared/syntax/diagnostics.ts';
import { formatEndpoint } from '../../shared/syntax/route.ts';
import { findFolders } from './folders.ts';
import { type RunningProxy, startProxy } from './start.ts';

export interface RunOptions {
  readonly configPath: string;
  readonly pidFile: string | undefined;
}

function greeting({ version, ownAddresses, config }: Services): string {
  const [first = { host: '127.0.0.1', port: 8118 }] = ownAddresses.listening;
  const host = isUnspecified(first.host) ? 'localhost' : first.host;
  return [
    `Privet ${version} is listening on ${ownAddresses.listening.map(formatEndpoint).join(', ')}`,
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
  process.on('exit', () => rmSync(path, { force: true }));
}

function handleSignals(proxy: RunningProxy): void {
  const { config, log } = proxy.services;
  process.on('SIGHUP', () => {
    log.open(config.snapshot);
    void config.reload();
  });
  let isStopping = false;
  const stop = (): void => {
    // A second signal means: do not wait.
    if (isStopping) process.exit(0);
    isStopping = true;
    void proxy.stop().then(() => process.exit(0));
  };
  process.on('SIGTERM', stop).on('SIGINT', stop);
}

/** Runs the proxy in the foreground. Gives an exit status only where it could not start. */
export async function run({ configPath, pidFile }: RunOptions): Promise<number | undefined> {
  const load = await loadConfiguration(configPath);
  if (!load.snapshot) {
    const errors = load.diagnostics.filter(({ severity }) => severity === 'error');
    console.error(errors.map(formatDiagnostic).join('\n'));
    return 1;
  }
  const proxy = await startProxy(new LiveConfig(load.snapshot, load), findFolders().state);
  handleSignals(proxy);
  if (pidFile !== undefined) writePidFile(pidFile);
  console.log(greeting(proxy.services));
  return undefined;
}
