import { RecentMap } from '../../../shared/recent-map.ts';
import { compilePcre, type Pcre } from '../../../shared/regex/pcre.ts';
import type { RegexGuard } from '../../../shared/rules/regex-guard.ts';
import type { Origin } from '../../../shared/syntax/diagnostics.ts';
import type { HostPattern } from '../compile/host-pattern-collector.ts';

interface Verdict {
  readonly block: HostPattern | undefined;
  readonly isExcepted: boolean;
}

const MAX_REMEMBERED_HOSTS = 5000;

/** The rules of DNS lists that match host names by a pattern, and their exceptions. */
export class HostPatterns {
  readonly #patterns: readonly HostPattern[];
  readonly #names: readonly string[];
  readonly #guard: RegexGuard;
  readonly #compiled = new Map<HostPattern, { regex: Pcre; origin: Origin }>();
  readonly #verdicts = new RecentMap<string, Verdict>(MAX_REMEMBERED_HOSTS);

  constructor(patterns: readonly HostPattern[], names: readonly string[], guard: RegexGuard) {
    this.#patterns = patterns;
    this.#names = names;
    this.#guard = guard;
  }

  /** The rule that blocks the whole host. `listed` is one that is known to, and that an exception may lift. */
  judge<Listed>(host: string, listed: Listed | undefined): Listed | HostPattern | undefined {
    if (this.#patterns.length === 0) return listed;
    const { block, isExcepted } = this.#verdicts.get(host) ?? this.#search(host);
    return isExcepted ? undefined : (listed ?? block);
  }

  #search(host: string): Verdict {
    const matching = this.#patterns.filter((pattern) => host.includes(pattern.literal) && this.#matches(pattern, host));
    const verdict = { block: matching[0], isExcepted: matching.some(({ isException }) => isException) };
    this.#verdicts.set(host, verdict);
    return verdict;
  }

  #matches(pattern: HostPattern, host: string): boolean {
    const compiled = this.#compiled.get(pattern) ?? {
      regex: compilePcre(pattern.regex, { ignoreCase: true }),
      origin: { file: this.#names[pattern.list] ?? '', line: pattern.line },
    };
    this.#compiled.set(pattern, compiled);
    const { regex, origin } = compiled;
    return host.length <= regex.safeLength ? regex.test(host) : this.#guard(() => regex.test(host), origin) === true;
  }
}
