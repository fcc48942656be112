import type { Explanation } from '../../../shared/api/trace.ts';
import { isPaused } from '../../../shared/devices/device.ts';
import type { Rule } from '../../../shared/rules/actions-compiler.ts';
import { formatUrl } from '../../../shared/rules/target.ts';
import { bytesToText } from '../../../shared/text/bytes.ts';
import type { Snapshot } from '../../config/snapshot.ts';
import { findPageFacts } from './page-facts.ts';
import { describeMatch, describeSteps } from './steps.ts';
import type { Question, Trace, Tracer } from './trace-request.ts';

/** A list's rules are made anew for each decision. */
function isSameRule(one: Rule, other: Rule): boolean {
  return one.file === other.file && one.line === other.line && one.text === other.text;
}

function compareWithInspection({ decision }: Trace, inspected: Trace): Explanation['uninspected'] {
  const missed = inspected.decision.matches.filter((rule) => !decision.matches.some((seen) => isSameRule(seen, rule)));
  return { missed: missed.map(describeMatch), sentence: inspected.prediction.sentence };
}

/** A trace as text for people. */
export function explain(tracer: Tracer, snapshot: Snapshot, question: Question, isFilteringOn: boolean): Explanation {
  const trace = tracer.trace(snapshot, question);
  const { decision, prediction } = trace;
  const { verdict, sentence, rule, route, opposite } = prediction;
  const { device } = decision;
  return {
    url: bytesToText(formatUrl(question.target)),
    host: bytesToText(question.target.host),
    verdict,
    sentence,
    decidedBy: rule && describeMatch(rule),
    opposite,
    route,
    isFilteringOn,
    device: device && { name: device.name, address: question.client.host, isPaused: isPaused(device) },
    tags: decision.tags.map(bytesToText),
    steps: describeSteps(decision.matches, snapshot.rules),
    actions: decision.actions.describe().map(bytesToText),
    ...findPageFacts(tracer.lists, snapshot, question, trace, isFilteringOn && !isPaused(device)),
    uninspected: trace.isPathHidden
      ? compareWithInspection(trace, tracer.traceInTheClear(snapshot, question))
      : undefined,
  };
}
