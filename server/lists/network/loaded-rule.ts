import type { RegexGuard } from '../../../shared/rules/regex-guard.ts';
import { Glob, NO_MATCH } from './glob.ts';
import type { HostFacts, ListedRequest } from './listed-request.ts';
import type { ListedRule, Modifier, StoredRule } from './rule.ts';
import { readAddressTest, readExpression, readHeaderTest } from './values.ts';

/** What `header` and `ipaddress` ask about. */
export interface ResponseFacts {
  readonly headers: { get(lowerName: string): string | undefined };
  readonly address: string | undefined;
}

interface Names {
  readonly plain: ReadonlySet<string>;
  readonly expressions: readonly RegExp[];
}

interface Domains {
  readonly wanted: Names | undefined;
  readonly unwanted: Names | undefined;
}

function toNames(entries: readonly string[]): Names | undefined {
  if (entries.length === 0) return undefined;
  return { plain: new Set(entries), expressions: entries.flatMap((entry) => readExpression(entry) ?? []) };
}

function toDomains(entries: readonly string[]): Domains {
  return {
    wanted: toNames(entries.filter((entry) => !entry.startsWith('~'))),
    unwanted: toNames(entries.filter((entry) => entry.startsWith('~')).map((entry) => entry.slice(1))),
  };
}

function allowsMethod(methods: readonly string[], method: string): boolean {
  if (methods.includes(`~${method}`)) return false;
  return methods.includes(method) || methods.some((each) => each.startsWith('~'));
}

/** A rule that is ready to be matched. */
export class LoadedRule implements ListedRule {
  readonly list: number;
  /** The name of its list. */
  readonly file: string;
  readonly line: number;
  readonly text: string;
  readonly types: number;
  readonly isException: boolean;
  readonly isImportant: boolean;
  readonly modifier: Modifier | undefined;
  readonly needsResponse: boolean;
  readonly stored: StoredRule;
  /** The number of the search that last tried it. */
  lastSearch = 0;
  readonly #pattern: Glob | RegExp;
  readonly #literal: string;
  readonly #isThirdParty: boolean | undefined;
  readonly #isOtherHost: boolean | undefined;
  readonly #methods: readonly string[] | undefined;
  readonly #from: Domains | undefined;
  readonly #to: Domains | undefined;
  readonly #safeLength: number;
  readonly #guard: RegexGuard;

  constructor(stored: StoredRule, file: string, guard: RegexGuard) {
    this.list = stored.list;
    this.file = file;
    this.line = stored.line;
    this.text = stored.text;
    this.types = stored.types;
    this.isException = stored.isException === true;
    this.isImportant = stored.isImportant === true;
    this.modifier = stored.modifier;
    this.needsResponse = stored.header !== undefined || stored.address !== undefined;
    this.stored = stored;
    const { pattern, regexFlags } = stored;
    this.#pattern = regexFlags === undefined ? new Glob(pattern) : new RegExp(pattern, regexFlags);
    this.#literal = stored.literal ?? '';
    this.#isThirdParty = stored.isThirdParty;
    this.#isOtherHost = stored.isOtherHost;
    this.#methods = stored.methods;
    this.#from = stored.from && toDomains(stored.from);
    this.#to = stored.to && toDomains(stored.to);
    this.#safeLength = stored.safeLength ?? 0;
    this.#guard = guard;
  }

  /** Asks all but the type and the response. */
  matches(request: ListedRequest): boolean {
    const { host, page } = request;
    if (this.#isThirdParty === (host.domain === page.domain)) return false;
    if (this.#isOtherHost === (host.name === page.name)) return false;
    if (this.#methods && !allowsMethod(this.#methods, request.method)) return false;
    if (this.#from && !this.#admits(this.#from, page)) return false;
    if (this.#to && !this.#admits(this.#to, host)) return false;
    return this.#endIn(request) !== NO_MATCH;
  }

  /** Its pattern matches up to the end of the host, and says nothing about the path. */
  endsAtHost(request: ListedRequest): boolean {
    const end = this.#endIn(request);
    return end === request.hostEnd || end === request.hostEnd + 1;
  }

  matchesResponse({ headers, address }: ResponseFacts): boolean {
    const { stored } = this;
    if (stored.address !== undefined && !(address && this.test(readAddressTest(stored.address), address))) return false;
    if (stored.header === undefined) return true;
    const { name, expression, isNegated } = readHeaderTest(stored.header);
    const value = headers.get(name);
    return value !== undefined && (!expression || this.test(expression, value) !== isNegated);
  }

  /** Runs one of the rule's own expressions on `subject`. Undefined where it had to be stopped. */
  safely<Result>(subject: string, run: () => Result): Result | undefined {
    return subject.length <= this.#safeLength ? run() : this.#guard(run, this);
  }

  test(expression: RegExp, subject: string): boolean {
    return this.safely(subject, () => expression.test(subject)) === true;
  }

  #endIn(request: ListedRequest): number {
    const pattern = this.#pattern;
    if (pattern instanceof Glob) return pattern.endIn(request);
    if (!request.lowerUrl.includes(this.#literal)) return NO_MATCH;
    const match = this.safely(request.url, () => pattern.exec(request.url));
    return match ? match.index + match[0].length : NO_MATCH;
  }

  #admits({ wanted, unwanted }: Domains, host: HostFacts): boolean {
    return (!wanted || this.#names(wanted, host)) && !(unwanted && this.#names(unwanted, host));
  }

  #names({ plain, expressions }: Names, host: HostFacts): boolean {
    for (const name of host.names) if (plain.has(name)) return true;
    return expressions.some((expression) => this.test(expression, host.name));
  }
}
