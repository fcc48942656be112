import { isSubstitution } from '../actions/parameters.ts';
import { compileJob, type Job } from '../regex/job.ts';
import { RegexError } from '../regex/pcre.ts';
import type { Rule } from './actions-compiler.ts';
import { destinationOfCounter } from './click-counters.ts';
import { withoutClickIds } from './click-ids.ts';
import type { Decision } from './decision.ts';
import { percentDecode } from './query.ts';
import type { RegexGuard } from './regex-guard.ts';
import { parseUrl } from './target.ts';

export interface Redirect {
  readonly location: string;
  readonly rule: Rule | undefined;
  /** The location is the request's own URL without its click identifiers. */
  readonly onlyStrips?: boolean;
}

/** What a request tells beyond its URL. */
interface Visit {
  readonly opensPage: boolean;
  readonly referrer?: string;
}

const WEB_URL = /^https?:\/\//i;
const jobs = new WeakMap<object, Job | undefined>();

/** A bad job was reported when the file was loaded, and redirects nothing. */
function jobOf({ section }: Rule, command: string): Job | undefined {
  if (jobs.has(section)) return jobs.get(section);
  try {
    jobs.set(section, compileJob(command));
  } catch (error) {
    if (!(error instanceof RegexError)) throw error;
    jobs.set(section, undefined);
  }
  return jobs.get(section);
}

function substitute(url: string, command: string, rule: Rule, guard: RegexGuard): string | undefined {
  const job = jobOf(rule, command);
  if (!job) return undefined;
  const result = url.length <= job.safeLength ? job.run(url) : guard(() => job.run(url), rule.section);
  return result && result.hits > 0 && WEB_URL.test(result.text) ? result.text : undefined;
}

/** From the last "http://" to the end or, where there is none, from the last "https://". */
function lastUrlIn(text: string, from: number): string | undefined {
  const start = ['http://', 'https://'].map((scheme) => text.lastIndexOf(scheme)).find((at) => at >= from);
  return start === undefined ? undefined : text.slice(start);
}

/** The URL that a click tracker's URL leads to. */
function findEmbeddedUrl(url: string, mode: string): string | undefined {
  const afterOwnScheme = 1;
  if (mode !== 'check-decoded-url') return lastUrlIn(url, afterOwnScheme);
  // Each parameter is decoded by itself, so that those after the URL do not become part of it.
  const parts = url.slice(afterOwnScheme).replaceAll('+', ' ').split(/[?&]/).map(percentDecode);
  const part = parts.findLast((each) => /https?:\/\//.test(each));
  return part === undefined ? undefined : lastUrlIn(part, 0);
}

function skipTo(url: string, mode: string, { opensPage }: Visit): string | undefined {
  if (mode !== 'click-counters') return findEmbeddedUrl(url, mode);
  const target = opensPage ? parseUrl(url) : undefined;
  return target && destinationOfCounter(target);
}

function stripClickIds(url: string, decision: Decision, { opensPage, referrer }: Visit): Redirect | undefined {
  const target = opensPage && decision.actions.has('strip-click-ids') ? parseUrl(url) : undefined;
  const location = target && withoutClickIds(target);
  // A page whose own script puts the identifiers back would never come to rest.
  if (location === undefined || location === referrer) return undefined;
  return { location, rule: decision.decidingRule('strip-click-ids'), onlyStrips: true };
}

/** Where `redirect`, `fast-redirects` and `strip-click-ids` send a request for this URL, if anywhere. */
export function findRedirect(url: string, decision: Decision, guard: RegexGuard, visit: Visit): Redirect | undefined {
  const value = decision.actions.value('redirect');
  const rule = decision.decidingRule('redirect');
  const redirected = value !== undefined && rule && isSubstitution(value) ? substitute(url, value, rule, guard) : value;
  const mode = decision.actions.value('fast-redirects')?.toLowerCase();
  const embedded = mode === undefined ? undefined : skipTo(redirected ?? url, mode, visit);
  const location = embedded ?? redirected;
  if (location === undefined) return stripClickIds(url, decision, visit);
  if (location.toLowerCase() === url.toLowerCase()) return undefined;
  return { location, rule: embedded === undefined ? rule : decision.decidingRule('fast-redirects') };
}
