import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { vi } from 'vitest';
import { onCleanup } from './cleanup.ts';
import { ask } from './client.ts';
import { closedPort } from './origins.ts';
import { PROJECT_ROOT, type Privet } from './privet.ts';

/** Debian keeps it outside an ordinary user's PATH. */
export const HAPROXY = ['haproxy', '/usr/sbin/haproxy'].find((program) => spawnSync(program, ['-v']).status === 0);

/** Runs the shipped configuration in front of two Privets, and gives its port. */
export async function startHaproxy(first: Privet, second: Privet): Promise<number> {
  const port = await closedPort();
  const env = {
    PATH: process.env.PATH,
    PRIVET_BIND: `127.0.0.1:${port}`,
    PRIVET_1: `127.0.0.1:${first.port}`,
    PRIVET_2: `127.0.0.1:${second.port}`,
  };
  const args = ['-db', '-f', join(PROJECT_ROOT, 'deploy/haproxy.cfg')];
  const child = spawn(HAPROXY ?? 'haproxy', args, { env, stdio: ['ignore', 'ignore', 'pipe'] });
  let output = '';
  child.stderr.on('data', (text) => {
    output += text;
  });
  const exited = once(child, 'close');
  onCleanup(async () => {
    child.kill('SIGKILL');
    await exited;
  });
  await vi.waitFor(() => ask(port, '/health'), { timeout: 20_000 }).catch(() => Promise.reject(new Error(output)));
  return port;
}
