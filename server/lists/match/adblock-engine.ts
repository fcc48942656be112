// This module loads @ghostery/adblocker, so it is imported when a list first needs it.

import { FiltersEngine, NetworkFilter, Request } from '@ghostery/adblocker';
import type { RegexGuard } from '../../../shared/rules/regex-guard.ts';
import type { Target } from '../../../shared/rules/target.ts';
import { defaultPortOf, hostOf } from '../../../shared/rules/target.ts';
import type { Origin } from '../../../shared/syntax/diagnostics.ts';
import { type FilterNote, type ListedRule, MAX_URL_LENGTH, readNote } from '../compile/filter-note.ts';
import type { Hiding } from '../page/page-rules.ts';
import type { ResourceType } from './request-facts.ts';

type Bucket = FiltersEngine['filters'];
type Condition = (filter: NetworkFilter) => boolean;

const ANY_URL = /^/;

function urlOf(target: Target, type: ResourceType): string {
  const { scheme, port, path } = target;
  const host = target.host.includes(':') ? `[${target.host}]` : hostOf(target);
  const authority = port === defaultPortOf(scheme) ? host : `${host}:${port}`;
  const protocol = type === 'websocket' ? scheme.replace('http', 'ws') : scheme;
  return `${protocol}://${authority}${path.slice(0, MAX_URL_LENGTH)}`.slice(0, MAX_URL_LENGTH);
}

function toRequest(target: Target, type: ResourceType, page: Target): Request {
  return Request.fromRawDetails({ url: urlOf(target, type), type, sourceHostname: hostOf(page) });
}

/** `@@…$document` lets a page load whatever it likes. */
function exemptsPage(filter: NetworkFilter): boolean {
  return filter.fromDocument() && !filter.fromOther();
}

/** The rules that need more than a host name to be matched, and all exceptions. */
export class AdblockEngine {
  readonly #engine: FiltersEngine;
  readonly #names: readonly string[];
  readonly #guard: RegexGuard;
  readonly #notes = new WeakMap<NetworkFilter, FilterNote & Origin>();

  constructor(serialized: Uint8Array, names: readonly string[], guard: RegexGuard) {
    this.#engine = FiltersEngine.deserialize(serialized);
    this.#names = names;
    this.#guard = guard;
  }

  /** The rule that blocks a request. `listed` is one that is already known to match, and that an exception may lift. */
  judge(target: Target, type: ResourceType, page: Target, listed: ListedRule | undefined): ListedRule | undefined {
    const request = toRequest(target, type, page);
    const rule = listed ?? this.#find(this.#engine.filters, request);
    if (!rule) return undefined;
    const { exceptions, importants } = this.#engine;
    const exception =
      this.#find(exceptions, request) ??
      (page === target ? undefined : this.#find(exceptions, toRequest(page, 'main_frame', page), exemptsPage));
    return exception ? this.#find(importants, request) : rule;
  }

  /** As `judge`, but only by rules that hold for every request to the host, from whichever page. */
  judgeHost(target: Target, listed: ListedRule | undefined): ListedRule | undefined {
    const coversHost: Condition = (filter) =>
      filter.fromAny() &&
      filter.firstParty() &&
      filter.thirdParty() &&
      !filter.hasDomains() &&
      this.#matches(filter, toRequest({ ...target, path: '/any/other?path' }, 'other', target));
    const { filters, exceptions, importants } = this.#engine;
    const request = toRequest({ ...target, path: '/' }, 'other', target);
    const rule = listed ?? this.#find(filters, request, coversHost);
    return rule && this.#find(exceptions, request, coversHost) ? this.#find(importants, request, coversHost) : rule;
  }

  /** Undefined where the lists exempt the page from all rules that act in it. */
  hidingFor(page: Target): Hiding | undefined {
    const { exceptions, hideExceptions } = this.#engine;
    const request = toRequest(page, 'main_frame', page);
    if (this.#find(exceptions, request, exemptsPage)) return undefined;
    return {
      isGenericOn: !this.#find(hideExceptions, request, (filter) => filter.isGenericHide()),
      isSpecificOn: !this.#find(hideExceptions, request, (filter) => filter.isSpecificHide()),
    };
  }

  #find(bucket: Bucket, request: Request, condition?: Condition): FilterNote | undefined {
    let found: NetworkFilter | undefined;
    bucket.index.iterMatchingFilters(request.getTokens(), (filter) => {
      if (this.#matches(filter, request) && (condition?.(filter) ?? true)) found = filter;
      return found === undefined;
    });
    return found && this.#noteOf(found);
  }

  #matches(filter: NetworkFilter, request: Request): boolean {
    if (!filter.isRegex()) return filter.match(request);
    const note = this.#noteOf(filter);
    if (!request.normalizedUrl.includes(note.literal)) return false;
    if (request.url.length <= note.safeLength) return filter.match(request);
    // The guard is slow, and most filters already fail on their options.
    if (!new NetworkFilter({ ...filter, regex: ANY_URL }).match(request)) return false;
    return this.#guard(() => filter.match(request), note) === true;
  }

  #noteOf(filter: NetworkFilter): FilterNote & Origin {
    const known = this.#notes.get(filter);
    if (known) return known;
    const written = readNote(filter.rawLine);
    const note = { ...written, file: this.#names[written.list] ?? '' };
    this.#notes.set(filter, note);
    return note;
  }
}
