import { mkdtempSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { CORES, freePort, SCRATCH, type Service, startService } from './processes.ts';

export interface Program {
  readonly name: string;
  readonly command: readonly string[];
}

export const PRIVOXY: Program = { name: 'Privoxy', command: ['/usr/sbin/privoxy'] };
export const PRIVET: Program = {
  name: 'Privet',
  command: [process.execPath, fileURLToPath(new URL('../cli/main.js', import.meta.url))],
};

export const SHIPPED_FOLDER = fileURLToPath(new URL('../../../config', import.meta.url));
const TUNING = 'keep-alive-timeout 300\ndefault-server-timeout 60\nreceive-buffer-size 65536';

export const STOCK_RULES = `confdir /etc/privoxy
actionsfile match-all.action
actionsfile default.action
filterfile default.filter`;

export const SHIPPED_RULES = `confdir ${SHIPPED_FOLDER}
actionsfile standard.action
actionsfile default.action
actionsfile user.action
filterfile default.filter`;

export function scratchFile(name: string, content: string | Buffer): string {
  const path = join(SCRATCH, name);
  writeFileSync(path, content);
  return path;
}

export function freshHome(): string {
  return mkdtempSync(join(SCRATCH, 'home-'));
}

/** Every proxy gets the same configuration. */
export async function startProxy(
  { command }: Program,
  config: string,
  cores: string = CORES.proxy,
  home = freshHome(),
): Promise<Service> {
  const port = await freePort();
  const path = join(home, 'config');
  writeFileSync(path, `listen-address 127.0.0.1:${port}\n${TUNING}\ncertificate-directory ${home}\n${config}\n`);
  const env = { ...process.env, HOME: home, XDG_CONFIG_HOME: home, XDG_STATE_HOME: home };
  return startService(cores, [...command, '--no-daemon', path], port, env);
}

/** Starts the programs one after the other, and stops them when `use` is done with them. */
export async function withProxies<Result>(
  programs: readonly Program[],
  config: string,
  use: (proxies: Service[]) => Promise<Result>,
  cores?: string,
): Promise<Result> {
  const proxies: Service[] = [];
  try {
    for (const program of programs) proxies.push(await startProxy(program, config, cores));
    return await use(proxies);
  } finally {
    await Promise.all(proxies.map((proxy) => proxy.stop()));
  }
}
