// Measured in this process: the whole decision for a request, by the shipped rules and two real blocklists.

import { LiveConfig } from '../../server/config/live-config.ts';
import { loadConfiguration } from '../../server/config/load.ts';
import type { ProxyRequest } from '../../server/engine/exchange/exchange.ts';
import { HeaderList } from '../../server/http/headers.ts';
import { parseUrl } from '../../shared/rules/target.ts';
import { offlineJudging } from '../cli/offline-judging.ts';
import { listedHosts, madeUpPaths, REAL_LISTS } from './corpus.ts';
import { BROWSER_HEADERS } from './load.ts';
import { microsecondsEach } from './lookups.ts';
import { SCRATCH } from './processes.ts';
import { SHIPPED_RULES, scratchFile } from './proxies.ts';
import { printRow, rounded } from './report.ts';

const REQUEST_COUNT = 20_000;
const KINDS = [
  { ending: '.js', destination: 'script' },
  { ending: '.png', destination: 'image' },
  { ending: '.css', destination: 'style' },
];

/** Pages' requests: one in seven to a listed host, and half of the others to the page's own. */
function madeUpRequests(listed: readonly string[]): ProxyRequest[] {
  return madeUpPaths(REQUEST_COUNT, 'static').flatMap((path, index) => {
    const page = `www.site${index % 500}.com`;
    const usual = index % 2 === 0 ? page : `cdn.host${index % 90}.net`;
    const host = index % 7 === 0 ? `a${listed[(index * 31) % listed.length]}` : usual;
    const { ending = '', destination = '' } = KINDS[index % KINDS.length] ?? {};
    const target = parseUrl(`https://${host}${path.replace('?', `${ending}?`)}`);
    const context = { Referer: `https://${page}/`, 'Sec-Fetch-Dest': destination, 'Sec-Fetch-Mode': 'no-cors' };
    const headers = new HeaderList(Object.entries({ Host: host, ...BROWSER_HEADERS, ...context }));
    return target ? [{ method: 'GET', version: '1.1', target, headers }] : [];
  });
}

export async function printListDecisions(): Promise<void> {
  const lines = ['listen-address 127.0.0.1:0', SHIPPED_RULES, ...REAL_LISTS.map((path) => `blocklist ${path}`)];
  const load = await loadConfiguration(scratchFile('lists.config', lines.join('\n')));
  if (!load.snapshot) throw new Error('the configuration with the lists does not load');
  const { snapshot } = load;
  const { decide } = await offlineJudging(new LiveConfig(snapshot, load), SCRATCH);
  const client = { host: '127.0.0.1', listener: { host: '127.0.0.1', port: 8118 } };
  const isBlocked = (request: ProxyRequest): boolean =>
    decide({ snapshot, client, kind: 'plain', isEnabled: true, request }).actions.has('block');
  const listed = listedHosts(90_000);
  const blockedShare = madeUpRequests(listed).filter(isBlocked).length / REQUEST_COUNT;
  const time = microsecondsEach(() => madeUpRequests(listed), isBlocked);
  const title = `A decision with EasyList and EasyPrivacy (${Math.round(blockedShare * 100)}% blocked)`;
  printRow(title, `${rounded(time)} µs`, 'under 20 µs');
}
