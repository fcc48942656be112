import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { Log } from '../../server/base/log.ts';
import { createRegexGuard } from '../../server/base/regex-guard.ts';
import type { LiveConfig } from '../../server/config/live-config.ts';
import { ClientTags } from '../../server/engine/exchange/client-tags.ts';
import { FilteringSwitch } from '../../server/engine/exchange/filtering-switch.ts';
import { TemporaryRules } from '../../server/engine/exchange/temporary-rules.ts';
import { TrustKeeper } from '../../server/engine/exchange/trust-keeper.ts';
import { OwnAddresses } from '../../server/http/own-addresses.ts';
import { ListCompiler } from '../../server/lists/compile/off-thread.ts';
import { ListMatcher } from '../../server/lists/match/list-matcher.ts';
import { RemoteList } from '../../server/lists/sources/remote-list.ts';
import type { Foundation, Services } from '../../server/services.ts';
import { VERSION } from './package-info.ts';

/** Local lists, and the copies that the proxy has downloaded. */
async function readLists(foundation: Foundation): Promise<ListMatcher | undefined> {
  const { settings, confdir } = foundation.config.snapshot;
  const compiler = new ListCompiler(new AbortController().signal);
  // Of several lines for one list, the last counts.
  const lists = [...new Map(settings.blocklists.map((list) => [list.value, list])).values()].filter(({ isOn }) => isOn);
  if (lists.length === 0) return undefined;
  const paths = lists.map(({ value, isRemote }) =>
    isRemote ? new RemoteList(value, foundation, compiler).path : resolve(confdir, value),
  );
  const compiled = await compiler.compile(paths);
  const names = lists.map(({ value, isRemote }, at) => {
    const outcome = compiled.outcomes[at];
    if (outcome && 'summary' in outcome) return outcome.summary.title ?? value;
    const cause = isRemote && !existsSync(paths[at] ?? '') ? 'the proxy has not downloaded it yet' : outcome?.problem;
    console.error(`privet: the blocklist ${value} is left out: ${cause}`);
    return value;
  });
  return ListMatcher.load(compiled, names, foundation.guard);
}

/** The services as the tracer finds them in a proxy that has just started. They send and write nothing. */
export async function offlineServices(config: LiveConfig, stateFolder: string): Promise<Services> {
  const log = new Log();
  const ownAddresses = new OwnAddresses();
  ownAddresses.listening = config.snapshot.settings.listenAddresses;
  const foundation = { version: VERSION, stateFolder, config, log, guard: createRegexGuard(log), ownAddresses };
  const matcher = await readLists(foundation);
  const lists: Pick<Services['lists'], 'applyTo'> = {
    applyTo: (decision, inquiry) => matcher?.applyTo(decision, inquiry),
  };
  const deciding = {
    filtering: new FilteringSwitch(config),
    clientTags: new ClientTags(),
    trust: new TrustKeeper(config, log),
    temporaryRules: new TemporaryRules(),
    lists,
  };
  // The services that are left out carry or record traffic, and a trace has none.
  return { ...foundation, ...deciding } as Services;
}
