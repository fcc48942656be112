import type { Pattern } from './ast.ts';
import type { Risk } from './backtracking.ts';
import { type Alternatives, requiredLiterals } from './literals.ts';
import type { Matcher } from './matcher.ts';
import type { PcreOptions } from './options.ts';
import { createMatcher, readPattern, riskOf } from './program.ts';
import { isSimplePattern, simpleLiterals } from './simple-pattern.ts';

export { RegexError } from './error.ts';

export interface Pcre extends Risk {
  /**
   * Lower-case text that every match contains: of each inner list, at least one member occurs.
   * Worked out anew at each read, so that a million patterns need not keep it.
   */
  readonly requiredLiterals: readonly (readonly string[])[];
  test(subject: string): boolean;
}

const DEFAULT_OPTIONS: PcreOptions = {};
const LATIN1_CAPITAL = /[\xc0-\xde]/;

/** Compiles a PCRE pattern for subjects held as latin1 strings. Throws a RegexError. */
export function compilePcre(source: string, options = DEFAULT_OPTIONS): Pcre {
  if (!isSimple(source, options)) readPattern(source, options);
  return new LazyPcre(source, options);
}

function isSimple(source: string, options: PcreOptions): boolean {
  return !options.extended && isSimplePattern(source);
}

/** Keeps only its source until it is used: most patterns of a large file never are. */
class LazyPcre implements Pcre {
  private readonly source: string;
  private readonly options: PcreOptions;
  private matcher: Matcher | undefined;
  private knownRisk: Risk | undefined;

  constructor(source: string, options: PcreOptions) {
    this.source = source;
    this.options = options;
  }

  get requiredLiterals(): readonly Alternatives[] {
    if (isSimple(this.source, this.options)) return simpleLiterals(this.source);
    return requiredLiterals(this.parse().root)
      .map((texts) => texts.map(withoutLatin1Capitals))
      .filter((texts) => !texts.includes(''));
  }

  get safeLength(): number {
    return this.risk().safeLength;
  }

  get exponential(): boolean {
    return this.risk().exponential;
  }

  test(subject: string): boolean {
    this.matcher ??= createMatcher(this.parse(), []);
    return this.matcher.search(subject, 0) !== null;
  }

  private risk(): Risk {
    this.knownRisk ??= riskOf(this.parse().root, []);
    return this.knownRisk;
  }

  private parse(): Pattern {
    return readPattern(this.source, this.options);
  }
}

/** The longest piece that is found in a subject whether `toLowerCase` or ASCII rules put it in lower case. */
function withoutLatin1Capitals(text: string): string {
  if (!LATIN1_CAPITAL.test(text)) return text;
  return text.split(LATIN1_CAPITAL).reduce((a, b) => (b.length > a.length ? b : a));
}
