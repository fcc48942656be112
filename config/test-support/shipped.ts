import { readFileSync } from 'node:fs';
import { runJobs } from '../../shared/regex/run-jobs.ts';
import { FilterSet } from '../../shared/rules/filter-set.ts';
import { type FilterKind, parseFilterFile } from '../../shared/syntax/filter-file.ts';

export const VARIABLES = {
  url: 'http://a.test/b',
  path: '/b',
  host: 'a.test',
  origin: '192.0.2.7',
  'listen-address': '127.0.0.1:8118',
};

export function readShipped(name: string): string {
  return readFileSync(new URL(`../${name}`, import.meta.url), 'latin1');
}

export const defaultFilters = new FilterSet(parseFilterFile('default.filter', readShipped('default.filter')).filters);

/** The filter's output, and whether any of its jobs matched. */
export function runFilter(
  kind: FilterKind,
  name: string,
  subject: string,
  filters = defaultFilters,
): { text: string; matched: boolean } {
  const filter = filters.find(kind, name);
  if (!filter) throw new Error(`there is no ${kind} named ${name}`);
  const { text, hits } = runJobs(filter.jobs, subject, { variables: VARIABLES });
  return { text, matched: hits.some((count) => count > 0) };
}

export function filterBody(name: string, body: string): string {
  return runFilter('filter', name, body).text;
}
