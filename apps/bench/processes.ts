import { type ChildProcess, execFile, execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { type AddressInfo, connect, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';

/** The proxy under test has one core to itself; origin and load share the other. */
export const CORES = { proxy: '0', others: '1' } as const;

const START_TIMEOUT_MILLISECONDS = 60_000;
const running = new Set<ChildProcess>();

export const SCRATCH = mkdtempSync(join(tmpdir(), 'privet-bench-'));
// nginx reads its files as an ordinary user.
chmodSync(SCRATCH, 0o755);
process.on('exit', () => {
  for (const child of running) child.kill('SIGTERM');
  rmSync(SCRATCH, { recursive: true, force: true, maxRetries: 3 });
});
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(1));

/** Pins this process, and so all that it starts from now on. */
export function moveTo(cores: string): void {
  execFileSync('taskset', ['--all-tasks', '--pid', '--cpu-list', cores, String(process.pid)]);
}

export async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

async function accepts(port: number): Promise<boolean> {
  const socket = connect(port, '127.0.0.1');
  return once(socket, 'connect')
    .then(
      () => true,
      () => false,
    )
    .finally(() => socket.destroy());
}

export interface Service {
  readonly port: number;
  readonly startMilliseconds: number;
  /** Resident memory now, or at its highest. */
  megabytes(when: 'now' | 'peak'): number;
  descriptors(): number;
  isRunning(): boolean;
  stop(): Promise<void>;
}

/** Starts a server on the given cores, and waits until it listens on `port`. */
export async function startService(
  cores: string,
  command: readonly string[],
  port: number,
  env = process.env,
): Promise<Service> {
  const startedAt = performance.now();
  const child = spawn('taskset', ['-c', cores, ...command], { env, stdio: ['ignore', 'ignore', 'pipe'] });
  running.add(child);
  let log = '';
  child.stderr.on('data', (text) => {
    log = `${log}${text}`.slice(-2000);
  });
  const exited = once(child, 'exit').then(() => running.delete(child));
  while (!(await accepts(port))) {
    const isHopeless = !running.has(child) || performance.now() - startedAt > START_TIMEOUT_MILLISECONDS;
    if (isHopeless) throw new Error(`${command[0]} did not start: ${log}`);
    await sleep(10);
  }
  return {
    port,
    startMilliseconds: performance.now() - startedAt,
    megabytes(when) {
      const field = when === 'now' ? /VmRSS:\s*(\d+)/ : /VmHWM:\s*(\d+)/;
      return Number(field.exec(readFileSync(`/proc/${child.pid}/status`, 'utf8'))?.[1]) / 1024;
    },
    descriptors: () => readdirSync(`/proc/${child.pid}/fd`).length,
    isRunning: () => running.has(child),
    async stop() {
      child.kill('SIGTERM');
      await exited;
    },
  };
}

/** Runs a load tool beside the origin, and gives what it printed. No proxy setting of the user's may redirect it. */
export async function runTool(command: readonly string[]): Promise<Buffer> {
  const options = { encoding: 'buffer', maxBuffer: 2 ** 28, env: { PATH: process.env.PATH } } as const;
  return (await promisify(execFile)('taskset', ['-c', CORES.others, ...command], options)).stdout;
}
