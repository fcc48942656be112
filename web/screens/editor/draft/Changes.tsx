import { Text } from '@mantine/core';
import { type ReactNode, useMemo } from 'react';
import { findHunks } from '../../../../shared/syntax/edit/merge.ts';
import { splitPhysicalLines } from '../../../../shared/syntax/edit/raw-lines.ts';
import { bytesToText } from '../../../../shared/text/bytes.ts';

interface ShownLine {
  readonly change: 'added' | 'removed' | 'same' | 'gap';
  readonly text: string;
}

const CONTEXT_LINES = 2;
const MAX_SHOWN_LINES = 400;
const SIGNS = { added: '+', removed: '−', same: ' ', gap: ' ' } as const;

function compare(beforeText: string, afterText: string): ShownLine[] {
  const linesOf = (bytes: string): string[] => splitPhysicalLines(bytes).map(({ text }) => text);
  const before = linesOf(beforeText);
  const hunks = findHunks(before, linesOf(afterText));
  const as = (change: ShownLine['change'], texts: readonly string[]): ShownLine[] =>
    texts.map((text) => ({ change, text }));
  let shownUpTo = 0;
  return hunks.flatMap(({ from, to, lines }, index) => {
    const start = Math.max(shownUpTo, from - CONTEXT_LINES);
    const gap = start > shownUpTo ? as('gap', [`Line ${start + 1}`]) : [];
    shownUpTo = Math.min(to + CONTEXT_LINES, hunks[index + 1]?.from ?? before.length);
    return gap.concat(
      as('same', before.slice(start, from)),
      as('removed', before.slice(from, to)),
      as('added', lines),
      as('same', before.slice(to, shownUpTo)),
    );
  });
}

interface Props {
  readonly label: string;
  readonly before: string;
  readonly after: string;
}

/** The lines in which two texts of a file differ. */
export function Changes({ label, before, after }: Props): ReactNode {
  const lines = useMemo(() => compare(before, after), [before, after]);
  return (
    <section aria-label={label}>
      <h3 className="editor-subheading">{label}</h3>
      {lines.length === 0 && <Text c="dimmed">No line reads differently.</Text>}
      <div className="changes">
        {lines.slice(0, MAX_SHOWN_LINES).map(({ change, text }, index) => (
          <pre key={index} data-change={change}>
            {SIGNS[change]} {bytesToText(text)}
          </pre>
        ))}
        {lines.length > MAX_SHOWN_LINES && (
          <pre data-change="gap"> and {(lines.length - MAX_SHOWN_LINES).toLocaleString()} more lines</pre>
        )}
      </div>
    </section>
  );
}
