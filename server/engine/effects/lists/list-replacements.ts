import { compileJob } from '../../../../shared/regex/job.ts';
import type { Rule } from '../../../../shared/rules/actions-compiler.ts';
import type { Listed } from '../../../../shared/rules/list-treatment.ts';
import type { Filter } from '../../../../shared/syntax/filter-file.ts';
import { textToBytes } from '../../../../shared/text/bytes.ts';
import { isSwitchedOff } from '../../../lists/match/block-rules.ts';
import type { Exchange } from '../../exchange/exchange.ts';
import type { BodyFilters } from '../body-filters.ts';
import { mediaTypeOf } from '../content-types.ts';
import { type Effect, forWholeBody } from '../effect.ts';

/** An event stream never ends, so waiting for all of it would hold it back for ever. */
const TEXT = /^$|^text\/(?!event-stream)|json|script|xml(?!formats)|mpegurl/;

/** The threads know a filter by its identity, so each is made only once. */
const filters = new WeakMap<Rule, Filter>();

function filterFor({ value, rule }: Listed<string>): Filter {
  const known = filters.get(rule);
  if (known) return known;
  const { file, line } = rule;
  const jobs = [{ file, line, job: compileJob(value), isForMarkup: false }];
  const name = textToBytes(`${file}:${line} $replace`);
  const filter: Filter = { file, line, kind: 'filter', name, description: '', jobs, pageScripts: [], hidden: [] };
  filters.set(rule, filter);
  return filter;
}

function isIdle({ decision }: Exchange): boolean {
  const hasNone = !decision.fromLists?.replacements?.length;
  return hasNone || isSwitchedOff(decision, 'block') || isSwitchedOff(decision, 'filter');
}

export function listReplacements(bodies: BodyFilters): Effect {
  return {
    when: 'always',
    isIdle,
    body(exchange, response) {
      if (isIdle(exchange) || !TEXT.test(mediaTypeOf(response))) return undefined;
      const replacements = exchange.decision.fromLists?.replacements ?? [];
      return forWholeBody((body) => bodies.run(exchange, replacements.map(filterFor), body));
    },
  };
}
