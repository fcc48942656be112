import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { onCleanup } from './cleanup.ts';
import { BIN, type Finished, type Spawned, scratchFolder } from './privet.ts';

interface Streams {
  stdout: string;
  stderr: string;
}

/** Runs the program in `folder` through a link of the given name. `exited` also waits for its streams to close. */
export function spawnAs(name: string, args: string[], folder: string): Spawned<Streams> {
  const link = join(scratchFolder(), name);
  symlinkSync(BIN, link);
  const places = { HOME: folder, XDG_CONFIG_HOME: join(folder, 'xdg-config'), XDG_STATE_HOME: join(folder, 'state') };
  const child = spawn(process.execPath, [link, ...args], { cwd: folder, env: { ...process.env, ...places } });
  const seen = { stdout: '', stderr: '' };
  for (const stream of ['stdout', 'stderr'] as const) {
    child[stream].setEncoding('utf8').on('data', (text) => {
      seen[stream] += text;
    });
  }
  const exited = once(child, 'close').then(([status]) => status as number | null);
  onCleanup(() => child.kill('SIGKILL') && exited);
  return { child, seen, exited };
}

export async function runAs(name: string, args: string[], folder: string): Promise<Finished<Streams>> {
  const { seen, exited } = spawnAs(name, args, folder);
  return { status: await exited, ...seen };
}

/** Waits for the greeting or the log to name the port. */
export async function portIn(read: () => string): Promise<number> {
  await expect.poll(read, { timeout: 20_000 }).toContain('listening on');
  return Number(/listening on \S*:(\d+)/.exec(read())?.[1]);
}

/** A daemon is nobody's child, so it may stay a zombie for a while. */
export function isRunning(pid: number): boolean {
  try {
    return !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch {
    return false;
  }
}

interface Daemon extends Finished<Streams> {
  pid: number;
  port: number;
  pidFile: string;
  logFile: string;
  log(): string;
}

/** The configuration in `folder` must say `logfile log`. */
export async function startDaemon(folder: string, args: string[] = []): Promise<Daemon> {
  const pidFile = join(folder, 'pid');
  const logFile = join(folder, 'log');
  const result = await runAs('privoxy', ['--pidfile', pidFile, ...args], folder);
  expect(result).toMatchObject({ status: 0 });
  const pid = Number(readFileSync(pidFile, 'utf8'));
  onCleanup(() => isRunning(pid) && process.kill(pid, 'SIGKILL'));
  const log = () => (existsSync(logFile) ? readFileSync(logFile, 'utf8') : '');
  return { ...result, pid, pidFile, logFile, log, port: await portIn(log) };
}
