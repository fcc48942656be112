// The hosts for which the lists hold an exception of any kind. Their tunnels are never blocked on a guess.

import { Glob, NO_MATCH } from './glob.ts';
import type { ListedRequest } from './listed-request.ts';
import type { NetworkRule } from './rule.ts';

const HOST_IN_PATTERN = /^\|{0,2}(?:[a-z*]*:?\/\/)?[*.]*([\w*-]+(?:\.[\w*-]*)+)/;
const HOST_IN_EXPRESSION = /[a-z\d-]+(?:\\\.[a-z\d-]+)+/g;

function hostsInPattern({ pattern, regexFlags }: NetworkRule): string[] {
  if (regexFlags !== undefined) {
    return (pattern.toLowerCase().match(HOST_IN_EXPRESSION) ?? []).map((name) => name.replaceAll('\\', ''));
  }
  const host = HOST_IN_PATTERN.exec(pattern)?.[1];
  if (host === undefined) return [];
  // Behind a final dot the name goes on, and behind a final wildcard the path may have begun.
  return host.endsWith('.') ? [`${host}*`] : [host.replace(/(?<=\.\w+)\*.*$/, '*')];
}

/** Names, which may hold wildcards. An exception that could hold for any host names none. */
export function hostsExceptedBy(rule: NetworkRule): string[] {
  if (!rule.isException) return [];
  const named = rule.to ?? (rule.pattern === '' && !rule.isThirdParty ? rule.from : undefined) ?? [];
  return [...hostsInPattern(rule), ...named.filter((entry) => !/^[~/]/.test(entry) && entry.includes('.'))];
}

export class ExceptedHosts {
  readonly #names: ReadonlySet<string>;
  readonly #wildcards: readonly Glob[];

  constructor(names: readonly string[]) {
    this.#names = new Set(names);
    this.#wildcards = names.filter((name) => name.includes('*')).map((name) => new Glob(`||${name}^`));
  }

  covers(request: ListedRequest): boolean {
    if (request.host.names.some((name) => this.#names.has(name))) return true;
    return this.#wildcards.some((glob) => glob.endIn(request) !== NO_MATCH);
  }
}
