import { spawn } from 'node:child_process';
import type { X509Certificate } from 'node:crypto';
import { once } from 'node:events';
import { join } from 'node:path';
import { isLoopback, isUnspecified } from '../../server/http/addresses.ts';
import { ADMIN_ORIGIN } from '../../server/http/own-addresses.ts';
import { HEALTH_PATH } from '../../server/listen/health.ts';
import { type Endpoint, formatEndpoint } from '../../shared/syntax/route.ts';
import { COMMON_OPTIONS, readArguments } from './arguments.ts';
import { ensureAuthority } from './browsers/authority.ts';
import { type Browser, findBrowser } from './browsers/installed.ts';
import { prepareChromium, prepareFirefox } from './browsers/profiles.ts';
import { findFolders } from './folders.ts';
import { loadFiles } from './load-files.ts';
import { run } from './run.ts';
import { ensureUserConfig } from './user-config.ts';

const PROBE_MILLISECONDS = 3000;
const MAX_COMPLAINT_LENGTH = 2000;

/** Loopback where it can be had, since only that may use the admin app without a password. */
function nearestOf(addresses: readonly Endpoint[]): Endpoint | undefined {
  const reachable = addresses.map(({ host, port }) => ({ host: isUnspecified(host) ? '127.0.0.1' : host, port }));
  return reachable.find(({ host }) => isLoopback(host)) ?? reachable[0];
}

async function readPage(proxy: Endpoint, path: string): Promise<string | undefined> {
  const signal = AbortSignal.timeout(PROBE_MILLISECONDS);
  const response = await fetch(`http://${formatEndpoint(proxy)}${path}`, { signal }).catch(() => undefined);
  return response?.ok ? response.text() : undefined;
}

/** Throws where it is another Privet's, whose pages the browser would refuse. */
async function isPrivetAt(proxy: Endpoint, authority: X509Certificate): Promise<boolean> {
  if (!(await readPage(proxy, HEALTH_PATH))?.includes('"files"')) return false;
  const served = await readPage(proxy, '/ca.crt');
  if (served === undefined || served.includes(authority.toString().trim())) return true;
  throw new Error(`the Privet at ${formatEndpoint(proxy)} has another authority; name its files with --config`);
}

/** Resolves when the browser has closed. */
async function openBrowser({ name, program }: Browser, args: readonly string[]): Promise<void> {
  const child = spawn(program, args, { stdio: ['ignore', 'inherit', 'pipe'] });
  // Browsers chatter there, so it is shown only after a failure.
  let complaint = '';
  child.stderr.on('data', (text) => {
    complaint = `${complaint}${text}`.slice(-MAX_COMPLAINT_LENGTH);
  });
  const [status] = await once(child, 'exit');
  child.stderr.destroy();
  if (status) throw new Error(`${name} ended with status ${status}\n${complaint}`.trim());
}

/** `privet browse [URL]`. A proxy that it has to start runs in this process, for as long as the browser is open. */
export async function browseCommand(args: string[]): Promise<number | undefined> {
  const { values, positionals } = readArguments(args, { config: COMMON_OPTIONS.config, browser: { type: 'string' } });
  const browser = findBrowser(values.browser);
  const folders = findFolders();
  const configPath = values.config ?? (await ensureUserConfig(folders.config));
  const config = await loadFiles(configPath);
  if (!config) return 1;
  const authority = await ensureAuthority(config.snapshot, folders.state);

  const browseThrough = async (addresses: readonly Endpoint[]): Promise<void> => {
    const proxy = nearestOf(addresses);
    if (!proxy) throw new Error('Privet listens on no address');
    const folder = join(folders.state, 'browsers', browser.name);
    const prepare = browser.name.includes('firefox') ? prepareFirefox : prepareChromium;
    const profileArguments = await prepare({ folder, proxy, authority });
    console.log(`Opening ${browser.program} through ${formatEndpoint(proxy)}, with the profile in ${folder}`);
    const hasUrl = positionals.some((argument) => !argument.startsWith('-'));
    await openBrowser(browser, [...profileArguments, ...positionals, ...(hasUrl ? [] : [`${ADMIN_ORIGIN}/`])]);
  };
  const configured = nearestOf(config.snapshot.settings.listenAddresses);
  if (configured && (await isPrivetAt(configured, authority))) {
    await browseThrough([configured]);
    return 0;
  }
  return run({ configPath, stateFolder: folders.state, manner: 'privet', whileListening: browseThrough });
}
