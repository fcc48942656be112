import type { Origin } from '../syntax/diagnostics.ts';
import { Buckets } from './buckets.ts';
import { isGlob, literalRuns } from './glob.ts';
import { LiteralIndex } from './literal-index.ts';
import { matchesUrl, type Subject } from './match.ts';
import type { UrlPattern } from './pattern.ts';
import { SuffixIndex } from './suffix-index.ts';

export interface UrlEntry extends Origin {
  readonly pattern: UrlPattern;
}

/** Past this many patterns for one host, further ones are filed by their path where that is possible. */
const CROWDED = 8;

/** Finds the entries whose pattern matches a URL, trying only those that share a label or some text with it. */
export class PatternIndex<Entry extends UrlEntry> {
  readonly #bySuffix = new SuffixIndex<Entry>();
  readonly #byLabel = new Buckets<string, Entry>();
  readonly #byPathText = new LiteralIndex<Entry>();
  readonly #byHostText = new LiteralIndex<Entry>();
  readonly #unindexed: Entry[] = [];

  add(entry: Entry): void {
    const { host, hostRegex, path } = entry.pattern;
    const byName = host?.globs ? this.#byLabel : this.#bySuffix;
    const name = host?.globs ? this.#rarestLabel(host.globs) : host?.name;
    if (name !== undefined && byName.count(name) < CROWDED) {
      byName.add(name, entry);
      return;
    }
    if (path && this.#byPathText.add(path.requiredLiterals, entry)) return;
    const hostText = hostRegex?.requiredLiterals ?? host?.globs?.flatMap(literalRuns).map((run) => [run]);
    if (hostText && this.#byHostText.add(hostText, entry)) return;
    if (name === undefined) this.#unindexed.push(entry);
    else byName.add(name, entry);
  }

  /** The matching entries, in no particular order. */
  find(subject: Subject): Entry[] {
    const candidates = new Set<Entry>();
    this.#bySuffix.collect(subject.host.name, candidates);
    for (const label of subject.host.labels) this.#byLabel.collect(label, candidates);
    this.#byPathText.collect(subject.lowerPath, candidates);
    this.#byHostText.collect(subject.target.host, candidates);
    const found = this.#unindexed.filter((entry) => matchesUrl(entry.pattern, subject, entry));
    for (const entry of candidates) {
      if (matchesUrl(entry.pattern, subject, entry)) found.push(entry);
    }
    return found;
  }

  #rarestLabel(globs: readonly string[]): string | undefined {
    const labels = globs.filter((glob) => !isGlob(glob));
    return labels.sort((a, b) => this.#byLabel.count(a) - this.#byLabel.count(b) || b.length - a.length)[0];
  }
}
