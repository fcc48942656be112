import { readdirSync, readFileSync, readlinkSync } from 'node:fs';
import { vi } from 'vitest';
import type { Privet } from './privet.ts';

export const isLinux = process.platform === 'linux';

/** Start Privet with this as `env` to use `heapOf`, or to crash a worker. */
export const WITH_PROBE = { NODE_OPTIONS: `--import ${new URL('./probe.mjs', import.meta.url)}` };

function targetsOf(link: string): string[] {
  try {
    return [readlinkSync(link)];
  } catch {
    // It has closed since it was listed.
    return [];
  }
}

/** The open sockets and files. The database's thread comes and goes by the clock, so what it holds is left out. */
export function descriptorsOf({ child }: Privet): number {
  const folder = `/proc/${child.pid}/fd`;
  const targets = readdirSync(folder).flatMap((name) => targetsOf(`${folder}/${name}`));
  return targets.filter((target) => !/^(pipe|anon_inode):|\/privet\.db/.test(target)).length;
}

export function peakMegabytesOf({ child }: Privet): number {
  return Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${child.pid}/status`, 'utf8'))?.[1]) / 1024;
}

/** The megabytes of heap that survive a garbage collection. */
export async function heapOf(privet: Privet): Promise<number> {
  const seen = privet.output().length;
  privet.child.kill('SIGUSR2');
  const report = await vi.waitUntil(() => /^heap (\d+)\n/m.exec(privet.output().slice(seen)), { timeout: 30_000 });
  return Number(report[1]) / 2 ** 20;
}
