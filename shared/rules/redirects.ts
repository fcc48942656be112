import { isSubstitution } from '../actions/parameters.ts';
import { compileJob, type Job } from '../regex/job.ts';
import { RegexError } from '../regex/pcre.ts';
import type { Rule } from './actions-compiler.ts';
import type { Decision } from './decision.ts';
import type { RegexGuard } from './regex-guard.ts';

interface Redirect {
  readonly location: string;
  readonly rule: Rule | undefined;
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

/** Broken escapes and %00 stay as they are. */
function percentDecode(text: string): string {
  return text.replace(/\+|%(?!00)([\da-f]{2})/gi, (_, hex: string | undefined) =>
    hex === undefined ? ' ' : String.fromCharCode(Number.parseInt(hex, 16)),
  );
}

/** From the last "http://" to the end or, where there is none, from the last "https://". */
function lastUrlIn(text: string, from: number): string | undefined {
  const start = ['http://', 'https://'].map((scheme) => text.lastIndexOf(scheme)).find((at) => at >= from);
  return start === undefined ? undefined : text.slice(start);
}

/** The URL that a click tracker's URL leads to. */
function findEmbeddedUrl(url: string, mode: string): string | undefined {
  const afterOwnScheme = 1;
  if (mode.toLowerCase() !== 'check-decoded-url') return lastUrlIn(url, afterOwnScheme);
  // Each parameter is decoded by itself, so that those after the URL do not become part of it.
  const parts = url.slice(afterOwnScheme).split(/[?&]/).map(percentDecode);
  const part = parts.findLast((each) => /https?:\/\//.test(each));
  return part === undefined ? undefined : lastUrlIn(part, 0);
}

/** Where `redirect` and `fast-redirects` send a request for this URL, if anywhere. */
export function findRedirect(url: string, decision: Decision, guard: RegexGuard): Redirect | undefined {
  const value = decision.actions.value('redirect');
  const rule = decision.decidingRule('redirect');
  const redirected = value !== undefined && rule && isSubstitution(value) ? substitute(url, value, rule, guard) : value;
  const mode = decision.actions.value('fast-redirects');
  const embedded = mode === undefined ? undefined : findEmbeddedUrl(redirected ?? url, mode);
  const location = embedded ?? redirected;
  if (location === undefined || location.toLowerCase() === url.toLowerCase()) return undefined;
  return { location, rule: embedded === undefined ? rule : decision.decidingRule('fast-redirects') };
}
