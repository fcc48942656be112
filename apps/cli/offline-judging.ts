import { existsSync } from 'node:fs';
import { Log } from '../../server/base/log.ts';
import { createRegexGuard } from '../../server/base/regex-guard.ts';
import { listsFor } from '../../server/clients/list-choices.ts';
import type { LiveConfig } from '../../server/config/live-config.ts';
import type { FurtherRules } from '../../server/engine/exchange/decide.ts';
import { OwnAddresses } from '../../server/http/own-addresses.ts';
import { ListCompiler } from '../../server/lists/compile/off-thread.ts';
import type { WantedList } from '../../server/lists/list-files.ts';
import { ListMatcher } from '../../server/lists/match/list-matcher.ts';
import type { Device } from '../../shared/devices/device.ts';
import type { RegexGuard } from '../../shared/rules/regex-guard.ts';
import { EVERY_ADDRESS } from '../../shared/syntax/settings.ts';
import type { Judging } from './judging.ts';
import { assembleJudging } from './judging.ts';

/** Local lists, and the copies that the proxy has downloaded. */
async function readLists(lists: readonly WantedList[], guard: RegexGuard): Promise<ListMatcher | undefined> {
  if (lists.length === 0) return undefined;
  const compiled = await new ListCompiler(new AbortController().signal).compile(lists);
  for (const [at, { source, url, path }] of lists.entries()) {
    const outcome = compiled.outcomes[at];
    if (!outcome || 'summary' in outcome) continue;
    const cause = url && !existsSync(path) ? 'the proxy has not downloaded it yet' : outcome.problem;
    console.error(`privet: the blocklist ${source} is left out: ${cause}`);
  }
  return ListMatcher.load(compiled, compiled.names, guard);
}

/** Judges as a proxy does that has just started. Only the lists of one device are read, or else those of everyone. */
export async function offlineJudging(config: LiveConfig, stateFolder: string, device?: Device): Promise<Judging> {
  const log = new Log();
  const guard = createRegexGuard(log);
  const ownAddresses = new OwnAddresses();
  ownAddresses.listening = config.snapshot.settings.listenAddresses.map(({ host, port }) => ({
    host: host === EVERY_ADDRESS ? '::' : host,
    port,
  }));
  const matcher = await readLists(listsFor(config.snapshot, stateFolder, device?.lists), guard);
  const applyTo: FurtherRules['applyTo'] = (decision, inquiry) => matcher?.applyTo(decision, inquiry);
  return assembleJudging({ config, log, guard, ownAddresses, lists: { matcherFor: () => matcher, applyTo } });
}
