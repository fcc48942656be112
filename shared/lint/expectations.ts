// The tests that actions files carry in comments, in the form that privoxy-regression-test reads.

import { ACTION_NAMES } from '../actions/catalogue.ts';
import type { Decision } from '../rules/decision.ts';
import { findRedirect } from '../rules/redirects.ts';
import type { RegexGuard } from '../rules/regex-guard.ts';
import type { RuleSet } from '../rules/rule-set.ts';
import { formatUrl, parseUrl } from '../rules/target.ts';
import { ITEMS_PER_STEP, type Steps } from '../steps.ts';
import { EACH_LINE } from '../syntax/lines.ts';
import { placeOf, type Quoted } from './findings.ts';

interface Expectation extends Quoted {
  readonly url: string;
  /** Signed actions that the URL must get. Undefined for a redirect, and where no line gives any. */
  readonly actions?: readonly string[];
  readonly isRedirect?: boolean;
  destination?: string;
}

export interface ActionsText {
  readonly path: string;
  readonly text: string;
}

const STATEMENT = /^\s*#([^=:#]*)=([^#]+)/;
const ACTION_WORD = /[^\s{]+(\{[^}]*\})?/g;
/** These start tests that need a running proxy. They are not run here, but an `Ignore` after one is theirs. */
const OTHER_TESTS = ['set header', 'request header', 'fetch test', 'method test', 'trusted cgi request'];

/** Takes the statements of one file in their order. */
class ExpectationReader {
  readonly #expectations: Set<Expectation>;
  #sticky: string[] | undefined;
  #last: Expectation | undefined;

  constructor(expectations: Set<Expectation>) {
    this.#expectations = expectations;
  }

  read(keyword: string, value: string, place: Quoted): void {
    const last = this.#last;
    if (keyword === 'blocked url') this.#begin({ ...place, url: value, actions: ['+block'] });
    if (keyword === 'url') this.#begin({ ...place, url: value, actions: this.#sticky });
    if (keyword === 'redirected url') this.#begin({ ...place, url: value, isRedirect: true });
    if (keyword === 'sticky actions') this.#sticky = value.match(ACTION_WORD) ?? undefined;
    if (keyword === 'redirect destination' && last) last.destination = value;
    if (keyword === 'ignore' && /yes/i.test(value) && last) this.#expectations.delete(last);
    if (keyword === 'overwrite condition') this.#dropEarlier(value);
    if (OTHER_TESTS.includes(keyword)) this.#last = undefined;
  }

  #begin(expectation: Expectation): void {
    this.#last = expectation;
    this.#expectations.add(expectation);
  }

  #dropEarlier(url: string): void {
    for (const earlier of this.#expectations) if (earlier.url === url) this.#expectations.delete(earlier);
  }
}

export function* readExpectations(files: readonly ActionsText[]): Steps<Expectation[]> {
  const expectations = new Set<Expectation>();
  for (const { path: file, text: content } of files) {
    const reader = new ExpectationReader(expectations);
    let line = 0;
    for (const [, text = ''] of content.matchAll(EACH_LINE)) {
      if (++line % ITEMS_PER_STEP === 0) yield;
      const [, words, value = ''] = STATEMENT.exec(text) ?? [];
      if (words) reader.read(words.trim().toLowerCase().replace(/\s+/g, ' '), value.trim(), { file, line, text });
    }
  }
  return [...expectations];
}

function findUnmetAction(word: string, decision: Decision, expectation: Expectation): string | undefined {
  const [, sign, typedName, value] = /^([+-])([^{]+)(?:\{(.*)\})?$/.exec(word) ?? [];
  const name = ACTION_NAMES.find((known) => known === typedName?.toLowerCase());
  if (!name) return `${word} is not an action`;
  const isOn = value === undefined ? decision.actions.has(name) : decision.actions.values(name).includes(value);
  if (isOn === (sign === '+')) return undefined;
  const rule = decision.decidingRule(name);
  return `it does not get ${word}${rule ? `; ${placeOf(rule, expectation)} has the last word` : ''}`;
}

/** Why the rules do not meet an expectation; undefined where they do. The whole URL counts, as if inspected. */
export function whyUnmet(expectation: Expectation, rules: RuleSet, guard: RegexGuard): string | undefined {
  const { url, actions, isRedirect, destination } = expectation;
  const target = parseUrl(/^[a-z]+:\/\//i.test(url) ? url : `http://${url}`);
  if (!target) return 'this is not an http:// or https:// URL';
  const decision = rules.resolve(target, { guard });
  if (actions) return actions.flatMap((word) => findUnmetAction(word, decision, expectation) ?? [])[0];
  if (!isRedirect) return 'no "Sticky Actions" line stands above it';
  if (destination === undefined) return 'no "Redirect Destination" line follows it';
  if (decision.actions.has('block')) return 'it is blocked, not redirected';
  const location = findRedirect(formatUrl(target), decision, guard, { opensPage: true })?.location;
  if (location === undefined) return 'it is not redirected';
  return location === destination ? undefined : `it is redirected to ${location}`;
}
