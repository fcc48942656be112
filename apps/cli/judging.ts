import type { Log } from '../../server/base/log.ts';
import type { LiveConfig } from '../../server/config/live-config.ts';
import { LineFilters } from '../../server/engine/effects/line-filters.ts';
import type { Lists } from '../../server/engine/effects/page-rules.ts';
import { ClientTags } from '../../server/engine/exchange/client-tags.ts';
import type { Decide, FurtherRules } from '../../server/engine/exchange/decide.ts';
import { createDecide } from '../../server/engine/exchange/decide.ts';
import { FilteringSwitch } from '../../server/engine/exchange/filtering-switch.ts';
import { TemporaryRules } from '../../server/engine/exchange/temporary-rules.ts';
import { TrustKeeper } from '../../server/engine/exchange/trust-keeper.ts';
import { Tracer } from '../../server/engine/trace/trace-request.ts';
import type { OwnAddresses } from '../../server/http/own-addresses.ts';
import type { RegexGuard } from '../../shared/rules/regex-guard.ts';

export interface Judging {
  readonly filtering: FilteringSwitch;
  readonly clientTags: ClientTags;
  readonly temporaryRules: TemporaryRules;
  readonly trust: TrustKeeper;
  readonly lines: LineFilters;
  readonly decide: Decide;
  readonly tracer: Tracer;
}

interface Grounds {
  readonly config: LiveConfig;
  readonly log: Log;
  readonly guard: RegexGuard;
  readonly ownAddresses: OwnAddresses;
  readonly lists: FurtherRules & Lists;
}

/** Puts together the parts that judge a request. They send nothing, so `privet trace` has them without a proxy. */
export function assembleJudging({ config, log, guard, ownAddresses, lists }: Grounds): Judging {
  const clientTags = new ClientTags();
  const temporaryRules = new TemporaryRules(guard);
  const trust = new TrustKeeper(config, log, guard);
  const lines = new LineFilters(guard, log);
  const decide = createDecide({ guard, ownAddresses, clientTags, temporaryRules, lists });
  const tracer = new Tracer(decide, { guard, ownAddresses, trust, lines }, lists);
  return { filtering: new FilteringSwitch(config), clientTags, temporaryRules, trust, lines, decide, tracer };
}
