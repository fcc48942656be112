// Node cannot fork, so the command starts itself again in a session of its own, and waits to hear from that.
import { spawn } from 'node:child_process';
import type { Log } from '../../server/base/log.ts';

/** Tells the second process from the first. */
const DAEMON_VARIABLE = 'PRIVET_DAEMON';

/** What the daemon sends to the command that waits for it. */
type Report = { readonly type: 'stderr'; readonly text: string } | { readonly type: 'listening' };

function send(report: Report): void {
  // With a callback, it is no error that the command has returned or was interrupted.
  if (process.connected) process.send?.(report, () => undefined);
}

/** True in the second process, whose standard error then goes to the first for as long as that waits. */
export function enterDaemon(): boolean {
  if (process.env[DAEMON_VARIABLE] === undefined || !process.send) return false;
  delete process.env[DAEMON_VARIABLE];
  // A real pipe would stay after its reader has gone, and kill each external filter that wrote to it.
  process.stderr.write = (text: string | Uint8Array): boolean => {
    send({ type: 'stderr', text: Buffer.from(text).toString() });
    return true;
  };
  return true;
}

/** Gives 0 once the daemon listens, or 1 once it has ended. */
export function startDaemon(): Promise<number> {
  // It gets none of the caller's streams, or whoever reads those would wait for as long as it runs.
  const daemon = spawn(process.execPath, [...process.execArgv, ...process.argv.slice(1)], {
    detached: true,
    stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
    env: { ...process.env, [DAEMON_VARIABLE]: '1' },
  });
  return new Promise((resolve, reject) => {
    let hasSpoken = false;
    daemon.on('error', reject);
    daemon.on('close', (status, signal) => {
      if (hasSpoken && !signal) resolve(1);
      else reject(new Error(`the proxy ended with ${signal ?? `status ${status}`} as it started; try --no-daemon`));
    });
    daemon.on('message', (report: Report) => {
      if (report.type === 'stderr') {
        hasSpoken = true;
        process.stderr.write(report.text);
        return;
      }
      if (daemon.connected) daemon.disconnect();
      daemon.unref();
      resolve(0);
    });
  });
}

/** Lets the first process return. Nobody reads standard error after that, so a crash is told in the log. */
export function reportListening(log: Log): void {
  process.once('uncaughtException', (error) => {
    log.logger.fatal({ err: error }, 'Privet stops, because of a fault of its own');
    void log.close().then(() => process.exit(1));
  });
  send({ type: 'listening' });
}
