import { readdirSync, readFileSync } from 'node:fs';
import { vi } from 'vitest';
import type { Privet } from './privet.ts';

export const isLinux = process.platform === 'linux';

/** Start Privet with this as `env` to use `heapOf`, or to crash a worker. */
export const WITH_PROBE = { NODE_OPTIONS: `--import ${new URL('./probe.mjs', import.meta.url)}` };

export function descriptorsOf({ child }: Privet) {
  return readdirSync(`/proc/${child.pid}/fd`).length;
}

export function peakMegabytesOf({ child }: Privet) {
  return Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${child.pid}/status`, 'utf8'))?.[1]) / 1024;
}

/** The megabytes of heap that survive a garbage collection. */
export async function heapOf(privet: Privet) {
  const seen = privet.output().length;
  privet.child.kill('SIGUSR2');
  const report = await vi.waitUntil(() => /^heap (\d+)\n/m.exec(privet.output().slice(seen)), { timeout: 30_000 });
  return Number(report[1]) / 2 ** 20;
}
