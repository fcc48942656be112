import { type Finished, type Privet, spawnPrivet } from './privet.ts';

export const PASSWORD = 'hédge row: 42';

/** With `trust-x-forwarded-for 1`, these headers make a loopback connection count as a client on the network. */
export function fromNetwork(address = '192.0.2.7'): Record<string, string> {
  return { 'X-Forwarded-For': address };
}

/** Runs `privet password` for a running Privet, with this on standard input. */
export async function runPasswordCommand(
  privet: Privet,
  input = `${PASSWORD}\n`,
  args: string[] = [],
): Promise<Finished> {
  const { child, seen, exited } = spawnPrivet(['password', ...args], privet.folder);
  child.stdin.on('error', () => {}).end(input);
  return { status: await exited, ...seen };
}
