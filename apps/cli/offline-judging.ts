import { existsSync } from 'node:fs';
import { Log } from '../../server/base/log.ts';
import { createRegexGuard } from '../../server/base/regex-guard.ts';
import type { LiveConfig } from '../../server/config/live-config.ts';
import type { Snapshot } from '../../server/config/snapshot.ts';
import type { FurtherRules } from '../../server/engine/exchange/decide.ts';
import { OwnAddresses } from '../../server/http/own-addresses.ts';
import { ListCompiler } from '../../server/lists/compile/off-thread.ts';
import { needsCompiling, wantedLists } from '../../server/lists/list-files.ts';
import { ListMatcher } from '../../server/lists/match/list-matcher.ts';
import type { RegexGuard } from '../../shared/rules/regex-guard.ts';
import { EVERY_ADDRESS } from '../../shared/syntax/settings.ts';
import type { Judging } from './judging.ts';
import { assembleJudging } from './judging.ts';

/** Local lists, and the copies that the proxy has downloaded. */
async function readLists(snapshot: Snapshot, stateFolder: string, guard: RegexGuard): Promise<ListMatcher | undefined> {
  const lists = wantedLists(snapshot, stateFolder).filter(needsCompiling);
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

/** Judges as a proxy does that has just started. */
export async function offlineJudging(config: LiveConfig, stateFolder: string): Promise<Judging> {
  const log = new Log();
  const guard = createRegexGuard(log);
  const ownAddresses = new OwnAddresses();
  ownAddresses.listening = config.snapshot.settings.listenAddresses.map(({ host, port }) => ({
    host: host === EVERY_ADDRESS ? '::' : host,
    port,
  }));
  const matcher = await readLists(config.snapshot, stateFolder, guard);
  const applyTo: FurtherRules['applyTo'] = (decision, inquiry) => matcher?.applyTo(decision, inquiry);
  return assembleJudging({ config, log, guard, ownAddresses, lists: { matcher, applyTo } });
}
