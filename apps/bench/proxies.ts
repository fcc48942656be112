import { mkdtempSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { CORES, freePort, SCRATCH, type Service, startService } from './processes.ts';

export type ProxyName = 'Privet' | 'Privoxy';

export const SHIPPED_FOLDER = fileURLToPath(new URL('../../../config', import.meta.url));
export const PRIVET = fileURLToPath(new URL('../cli/main.js', import.meta.url));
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

/** Both proxies get the same configuration. */
export async function startProxy(
  name: ProxyName,
  config: string,
  cores: string = CORES.proxy,
  home = freshHome(),
): Promise<Service> {
  const port = await freePort();
  const path = join(home, 'config');
  writeFileSync(path, `listen-address 127.0.0.1:${port}\n${TUNING}\ncertificate-directory ${home}\n${config}\n`);
  const program = name === 'Privet' ? [process.execPath, PRIVET] : ['/usr/sbin/privoxy'];
  const env = { ...process.env, HOME: home, XDG_CONFIG_HOME: home, XDG_STATE_HOME: home };
  return startService(cores, [...program, '--no-daemon', path], port, env);
}
