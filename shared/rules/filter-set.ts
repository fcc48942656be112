import { ACTIONS } from '../actions/catalogue.ts';
import { applyChange } from '../actions/changes.ts';
import type { Diagnostic, Origin } from '../syntax/diagnostics.ts';
import type { Filter, FilterKind } from '../syntax/filter-file.ts';
import { bytesToText } from '../text/bytes.ts';
import { didYouMean } from '../text/nearest.ts';
import type { ActionsFile, Section } from './actions-compiler.ts';

/** More jobs than this take too long to be run on each piece of a body. */
export const MANY_JOBS = 1000;

/** Why a body must be whole before the filter can run, and the line to look at. Undefined where it streams. */
export function whyFilterWaits(filter: Filter): (Origin & { readonly reason: string }) | undefined {
  const { file, line, jobs } = filter;
  if (jobs.length > MANY_JOBS) return { file, line, reason: 'it has over 1,000 jobs' };
  const waiting = jobs.find(({ job }) => job.needsWholeBody);
  return waiting && { file, line: waiting.line, reason: 'one of its jobs may take in all the rest of a page' };
}

/** The filters of all filter files. The first of a kind and name wins. */
export class FilterSet {
  readonly #byKind = new Map<FilterKind, Map<string, Filter>>();
  readonly #selections = new WeakMap<readonly string[], { kind: FilterKind; filters: readonly Filter[] }>();

  constructor(filters: readonly Filter[]) {
    for (const filter of filters) {
      const byName = this.#byKind.get(filter.kind) ?? new Map<string, Filter>();
      this.#byKind.set(filter.kind, byName);
      if (!byName.has(filter.name)) byName.set(filter.name, filter);
    }
  }

  find(kind: FilterKind, name: string): Filter | undefined {
    return this.#byKind.get(kind)?.get(name);
  }

  ofKind(kind: FilterKind): Filter[] {
    return [...(this.#byKind.get(kind)?.values() ?? [])];
  }

  /** The filters that exist among `names`, in that order. Requests bring the same few lists, so they are remembered. */
  select(kind: FilterKind, names: readonly string[]): readonly Filter[] {
    const known = this.#selections.get(names);
    if (known?.kind === kind) return known.filters;
    const filters = names.flatMap((name) => this.find(kind, name) ?? []);
    this.#selections.set(names, { kind, filters });
    return filters;
  }
}

function* enabledFilters({ changes }: Section): Generator<[FilterKind, string]> {
  for (const [action, change] of changes) {
    const kind = ACTIONS[action].parameter?.filterKind;
    if (kind) for (const name of applyChange(undefined, change) ?? []) yield [kind, name];
  }
}

/** A warning for the first use in a file of each filter that no filter file defines. */
export function findMissingFilters({ file, sections }: ActionsFile, filters: FilterSet): Diagnostic[] {
  const warnings = new Map<string, Diagnostic>();
  for (const section of sections) {
    for (const [kind, name] of enabledFilters(section)) {
      const use = `+${kind}{${name}}`;
      if (filters.find(kind, name) || warnings.has(use)) continue;
      const known = filters.ofKind(kind).map((filter) => filter.name);
      const message = bytesToText(`${use} does nothing: no filter file defines it${didYouMean(name, known)}`);
      warnings.set(use, { severity: 'warning', file, line: section.line, message, excerpt: '' });
    }
  }
  return [...warnings.values()];
}
