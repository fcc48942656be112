import type { ReplayOutcome, replayDrafts } from '../../../../shared/api/editor.ts';
import type { ResponseOf } from '../../../../shared/api/endpoint.ts';
import { describeSource } from '../../../../shared/rules/rule-source.ts';
import { formatUrl } from '../../../../shared/rules/target.ts';
import type { Steps } from '../../../../shared/steps.ts';
import { bytesToText } from '../../../../shared/text/bytes.ts';
import type { Snapshot } from '../../../config/snapshot.ts';
import type { Question, Trace, Tracer } from '../../../engine/trace/trace-request.ts';

type Replay = ResponseOf<typeof replayDrafts>;

interface Difference {
  readonly outcome: Exclude<keyof Replay, 'replayed'>;
  readonly detail: string;
}

const MAX_EXAMPLES = 100;
const MAX_URL_LENGTH = 300;

function withSource({ prediction, decision }: Trace): string {
  const rule = decision.decidingRule('block');
  return rule ? `${prediction.sentence} (${describeSource(rule)})` : prediction.sentence;
}

function compareActions(before: Trace, after: Trace): string {
  const [had, has] = [before.decision.actions.describe(), after.decision.actions.describe()];
  const gained = has.filter((action) => !had.includes(action));
  const lost = had.filter((action) => !has.includes(action));
  const parts = [gained.length > 0 && `Gets ${gained.join(' ')}`, lost.length > 0 && `Loses ${lost.join(' ')}`];
  return bytesToText(parts.filter(Boolean).join('. '));
}

function compare(before: Trace, after: Trace): Difference | undefined {
  const wasBlocked = before.prediction.verdict === 'blocked';
  const isBlocked = after.prediction.verdict === 'blocked';
  if (wasBlocked !== isBlocked) return { outcome: isBlocked ? 'blocked' : 'unblocked', detail: withSource(after) };
  if (before.prediction.sentence !== after.prediction.sentence) {
    return { outcome: 'changed', detail: after.prediction.sentence };
  }
  const detail = compareActions(before, after);
  return detail === '' ? undefined : { outcome: 'changed', detail };
}

/** Asks about each request twice: under the rules in force, and under the draft. */
export function* replayRequests(
  requests: readonly Question[],
  tracer: Tracer,
  current: Snapshot,
  draft: Snapshot,
): Steps<Replay> {
  const none = (): ReplayOutcome => ({ total: 0, examples: [] });
  const outcomes = { blocked: none(), unblocked: none(), changed: none() };
  const addresses = new Set<string>();
  const told = new Set<string>();
  for (const request of requests.toReversed()) {
    const url = formatUrl(request.target);
    addresses.add(url);
    const difference = compare(tracer.trace(current, request), tracer.trace(draft, request));
    yield;
    // Requests for one address can fare differently, by their client or headers.
    if (!difference || told.has(`${difference.outcome} ${url}`)) continue;
    told.add(`${difference.outcome} ${url}`);
    const outcome = outcomes[difference.outcome];
    if (++outcome.total > MAX_EXAMPLES) continue;
    outcome.examples.push({ url: bytesToText(url).slice(0, MAX_URL_LENGTH), detail: difference.detail });
  }
  return { replayed: addresses.size, ...outcomes };
}
