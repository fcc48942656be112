import { oncePer } from '../../../shared/once-per.ts';
import { whyFilterWaits } from '../../../shared/rules/filter-set.ts';
import type { Filter } from '../../../shared/syntax/filter-file.ts';
import type { BodyFilters } from './body-filters.ts';
import { isFilterable } from './content-types.ts';
import { type Effect, forWholeBody } from './effect.ts';
import { enabledFilters } from './line-filters.ts';

/** The threads know a filter by its identity, so each is cut down only once. */
const withoutMarkupJobs = oncePer((filter: Filter): Filter => {
  const jobs = filter.jobs.filter(({ isForMarkup }) => !isForMarkup);
  return jobs.length === filter.jobs.length ? filter : { ...filter, jobs };
});

function withJobsFor(filters: readonly Filter[], isMarkup: boolean): Filter[] {
  return (isMarkup ? filters : filters.map(withoutMarkupJobs)).filter(({ jobs }) => jobs.length > 0);
}

export function contentFilters(bodies: BodyFilters): Effect {
  return {
    when: ['filter'],
    body(exchange, response, mayBePage) {
      const enabled = isFilterable(exchange, response) ? enabledFilters(exchange, 'filter') : [];
      const possible = withJobsFor(enabled, mayBePage);
      if (possible.length === 0) return undefined;
      return {
        waits: possible.some(whyFilterWaits),
        start({ kind, isWhole }) {
          const fitting = withJobsFor(enabled, kind !== undefined);
          const filters = isWhole ? fitting : fitting.filter((filter) => !whyFilterWaits(filter));
          if (filters.length === 0) return undefined;
          return isWhole ? (body) => bodies.run(exchange, filters, body) : bodies.runInPieces(exchange, filters);
        },
      };
    },
  };
}

export function externalFilters(bodies: BodyFilters): Effect {
  return {
    when: ['external-filter'],
    body(exchange, response) {
      if (!exchange.snapshot.settings.enableExternalFilters || !isFilterable(exchange, response)) return undefined;
      return forWholeBody((body) => bodies.runPrograms(exchange, body));
    },
  };
}
