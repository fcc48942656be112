import type { Reporter } from '../syntax/diagnostics.ts';
import { scanLines } from '../syntax/lines.ts';
import { trimBytes } from '../text/bytes.ts';
import { toSubject } from './match.ts';
import { parseUrlPattern } from './pattern.ts';
import { PatternIndex, type UrlEntry } from './pattern-index.ts';
import type { RegexGuard } from './regex-guard.ts';
import type { Target } from './target.ts';

interface TrustEntry extends UrlEntry {
  /** `~site` is trusted, `+site` also vouches for its links, and a bare pattern is refused. */
  readonly mark: '~' | '+' | '';
}

/** The sites of a `trustfile`. */
export class TrustList {
  readonly #index = new PatternIndex<TrustEntry>();

  constructor(text: string, reporter: Reporter) {
    for (const line of scanLines(text)) {
      const first = line.content.charAt(0);
      const mark = first === '~' || first === '+' ? first : '';
      const patternText = trimBytes(line.content.slice(mark.length));
      if (patternText === '') continue;
      const pattern = reporter.attempt(line, () => parseUrlPattern(patternText));
      if (pattern) this.#index.add({ file: reporter.file, line: line.number, pattern, mark });
    }
  }

  /** The last matching line decides; undefined where none matches. */
  trusts(target: Target, guard: RegexGuard): boolean | undefined {
    const [last] = this.#index.find(toSubject(target, guard)).sort((a, b) => b.line - a.line);
    return last && last.mark !== '';
  }

  vouchesForLinks(referrer: Target, guard: RegexGuard): boolean {
    return this.#index.find(toSubject(referrer, guard)).some(({ mark }) => mark === '+');
  }
}
