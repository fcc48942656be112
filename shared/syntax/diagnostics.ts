import { bytesToText } from '../text/bytes.ts';
import { hidePasswords } from './hide-passwords.ts';
import { findComment, LINE_END, type SourceLine } from './lines.ts';

/** An error keeps the files from loading; a warning is a likely mistake; a notice is only information. */
export type Severity = 'error' | 'warning' | 'notice';

/** A place in a file. */
export interface Origin {
  readonly file: string;
  readonly line: number;
}

/** A finding about a file, as text for people. `line` is 0 where it concerns the whole file. */
export interface Diagnostic extends Origin {
  readonly severity: Severity;
  readonly message: string;
  /** The line that it is about. */
  readonly excerpt: string;
}

/** Thrown by the reader of one line or value; whoever knows the file and line reports it. */
export class ParseError extends Error {
  /** The word at fault, which tells the physical line of a continued one. */
  readonly near: string | undefined;
  /** The line was understood all the same, so this is only a warning. */
  readonly harmless: boolean;

  constructor(message: string, { near, harmless = false }: { near?: string; harmless?: boolean } = {}) {
    super(message);
    this.near = near;
    this.harmless = harmless;
  }
}

const MAX_LINE_BYTES = 2 ** 20;
const MAX_TEXT_LENGTH = 300;
const MAX_FINDINGS_PER_SEVERITY = 1000;

function presentable(bytes: string): string {
  // Control characters would act on the terminal that shows them.
  const text = bytesToText(bytes)
    .slice(0, MAX_TEXT_LENGTH + 1)
    .replace(/(?!\t)\p{Cc}/gu, '\ufffd');
  return text.length > MAX_TEXT_LENGTH ? `${text.slice(0, MAX_TEXT_LENGTH)}…` : text;
}

function locate(line: SourceLine, near: string | undefined): { number: number; text: string } {
  const physicalLines = line.raw.split(LINE_END);
  const holdsWord = (text: string): boolean => {
    const at = text.indexOf(near ?? '');
    const comment = findComment(text);
    return at >= 0 && (comment < 0 || at < comment);
  };
  const offset = Math.max(0, physicalLines.findIndex(holdsWord));
  return { number: line.number + offset, text: physicalLines[offset] ?? '' };
}

/** Collects the findings about one file. Messages are given as bytes, like the file that they quote. */
export class Reporter {
  readonly file: string;
  readonly diagnostics: Diagnostic[] = [];
  readonly #counts = { error: 0, warning: 0, notice: 0 };

  constructor(file: string) {
    this.file = file;
  }

  report(severity: Severity, line: SourceLine, message: string, near?: string): void {
    const count = ++this.#counts[severity];
    if (count > MAX_FINDINGS_PER_SEVERITY + 1) return;
    const safe = hidePasswords(line, message);
    const { number, text } = locate(safe.line, near);
    const shown = count > MAX_FINDINGS_PER_SEVERITY ? `further ${severity}s in this file are not listed` : safe.message;
    this.diagnostics.push({
      severity,
      file: this.file,
      line: number,
      message: presentable(shown),
      excerpt: presentable(text),
    });
  }

  /** Runs the reader of one line, and reports its ParseError instead of throwing it. */
  attempt<Result>(line: SourceLine, read: () => Result): Result | undefined {
    try {
      if (line.content.length > MAX_LINE_BYTES) throw new ParseError('the line is longer than 1 MB');
      return read();
    } catch (error) {
      if (!(error instanceof ParseError)) throw error;
      this.report(error.harmless ? 'warning' : 'error', line, error.message, error.near);
      return undefined;
    }
  }
}

export function errorsIn(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  return diagnostics.filter(({ severity }) => severity === 'error');
}

/** Those that are not among the `earlier` ones. One that has only moved to another line is not new. */
export function newSince(earlier: readonly Diagnostic[], diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const known = new Set(earlier.map(({ file, message }) => file + message));
  return diagnostics.filter(({ file, message }) => !known.has(file + message));
}

export function hasErrors(diagnostics: readonly Diagnostic[]): boolean {
  return diagnostics.some(({ severity }) => severity === 'error');
}

/** The place, the cause and the line itself. `label` goes in front of the cause. */
export function describeDiagnostic({ file, line, message, excerpt }: Diagnostic, label = ''): string {
  const heading = `${line > 0 ? `${file}:${line}` : file}: ${label}${message}`;
  return excerpt === '' ? heading : `${heading}\n    ${line} | ${excerpt}`;
}

export function formatDiagnostic(diagnostic: Diagnostic): string {
  return describeDiagnostic(diagnostic, `${diagnostic.severity}: `);
}
