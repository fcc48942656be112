import { oncePer } from '../once-per.ts';
import type { Pcre } from '../regex/pcre.ts';
import type { Origin } from '../syntax/diagnostics.ts';
import { type HostName, matchesHost, toHostName } from './host-pattern.ts';
import type { UrlPattern } from './pattern.ts';
import { includesPort } from './port-list.ts';
import type { RegexGuard } from './regex-guard.ts';
import type { Target } from './target.ts';

/** A target prepared once for all the patterns that are tried on it. */
export interface Subject {
  readonly target: Target;
  readonly host: HostName;
  readonly lowerPath: string;
  readonly guard: RegexGuard;
}

export function toSubject(target: Target, guard: RegexGuard): Subject {
  return { target, host: toHostName(target.host), lowerPath: target.path.toLowerCase(), guard };
}

/** Kept only for the few patterns that need the guard; a Pcre works them out anew each time. */
const literalsOf = oncePer((regex: Pcre): Pcre['requiredLiterals'] => regex.requiredLiterals);

function hasRequiredLiterals(regex: Pcre, text: string): boolean {
  const lower = text.toLowerCase();
  return literalsOf(regex).every((choices) => choices.some((literal) => lower.includes(literal)));
}

/** A match that the guard had to stop counts as no match. */
export function matchesRegex(regex: Pcre, text: string, guard: RegexGuard, origin: Origin): boolean {
  if (text.length <= regex.safeLength) return regex.test(text);
  return hasRequiredLiterals(regex, text) && guard(() => regex.test(text), origin) === true;
}

export function matchesUrl(pattern: UrlPattern, { target, host, guard }: Subject, origin: Origin): boolean {
  if (pattern.ports && !includesPort(pattern.ports, target.port)) return false;
  if (pattern.host && !matchesHost(pattern.host, host)) return false;
  if (pattern.hostRegex && !matchesRegex(pattern.hostRegex, target.host, guard, origin)) return false;
  return !pattern.path || matchesRegex(pattern.path, target.path, guard, origin);
}
