import { type Diagnostic, type Origin, Reporter, type Severity } from '../syntax/diagnostics.ts';
import { textToBytes } from '../text/bytes.ts';
import { fileName } from '../text/file-name.ts';

/** A place, and the bytes to quote from it. */
export interface Quoted extends Origin {
  readonly text: string;
}

/** Collects findings about several files. */
export class Findings {
  readonly #reporters = new Map<string, Reporter>();

  add(severity: Severity, { file, line, text }: Quoted, message: string): void {
    const reporter = this.#reporters.get(file) ?? new Reporter(file);
    this.#reporters.set(file, reporter);
    reporter.report(severity, { number: line, raw: text, content: text }, message);
  }

  /** File by file, in the order of the lines. */
  list(): Diagnostic[] {
    return [...this.#reporters.values()].flatMap(({ diagnostics }) => diagnostics.toSorted((a, b) => a.line - b.line));
  }
}

/** How a finding in one place points to another. */
export function placeOf({ file, line }: Origin, from: Origin): string {
  return file === from.file ? `line ${line}` : `${textToBytes(fileName(file))}:${line}`;
}
