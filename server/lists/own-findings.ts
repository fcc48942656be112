import type { Diagnostic } from '../../shared/syntax/diagnostics.ts';
import { counted } from '../../shared/text/words.ts';
import type { ListOutcome } from './compile/compile-lists.ts';

/** The unusable lines of user.list. They are warnings, because each costs only itself. */
export function findingsOf(file: string, outcome: ListOutcome | undefined): Diagnostic[] {
  const warning = (line: number, message: string, excerpt = ''): Diagnostic => ({
    severity: 'warning',
    file,
    line,
    message,
    excerpt,
  });
  if (!outcome) return [];
  if ('problem' in outcome) return [warning(0, `the file is not in force: ${outcome.problem}`)];
  const { skipped, skippedLines } = outcome.summary;
  const listed = skippedLines
    .flatMap(({ reason, lines }) =>
      lines.map(({ line, text }) => warning(line, `this line is skipped: ${reason}`, text)),
    )
    .sort((a, b) => a.line - b.line);
  const further = skipped - listed.length;
  return further > 0 ? [...listed, warning(0, `the same goes for ${counted(further, 'further line')}`)] : listed;
}
