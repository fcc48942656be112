import { Text } from '@mantine/core';
import type { ReactNode } from 'react';
import type { Diff } from '../../shared/api/history.ts';
import { counted } from '../../shared/text/words.ts';

import './diff-view.css';

interface NumberedLine {
  readonly key: string;
  readonly sign: string;
  readonly text: string;
  readonly oldNumber: number | undefined;
  readonly newNumber: number | undefined;
}

const CLASSES: Partial<Record<string, string>> = { '+': 'added', '-': 'removed' };

function numbered({ oldStart, newStart, lines }: Diff['hunks'][number]): NumberedLine[] {
  let nextOld = oldStart;
  let nextNew = newStart;
  return lines.map((line) => {
    const sign = line.charAt(0);
    const oldNumber = sign === '+' ? undefined : nextOld++;
    const newNumber = sign === '-' ? undefined : nextNew++;
    return { key: `${oldNumber} ${newNumber}`, sign, text: line.slice(1), oldNumber, newNumber };
  });
}

export function DiffView({ diff: { hunks, omitted } }: { readonly diff: Diff }): ReactNode {
  if (hunks.length === 0) {
    return (
      <Text size="sm" c="dimmed">
        No line differs.
      </Text>
    );
  }
  return (
    <>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, so the keyboard must reach it */}
      <section className="diff-view" aria-label="Changed lines" tabIndex={0}>
        <table>
          {hunks.map((hunk) => (
            <tbody key={`${hunk.oldStart} ${hunk.newStart}`}>
              {numbered(hunk).map(({ key, sign, text, oldNumber, newNumber }) => (
                <tr key={key} className={CLASSES[sign]}>
                  <td className="number">{oldNumber}</td>
                  <td className="number">{newNumber}</td>
                  <td className="sign">{sign}</td>
                  <td>{text}</td>
                </tr>
              ))}
            </tbody>
          ))}
        </table>
      </section>
      {omitted > 0 && (
        <Text size="sm" c="dimmed" mt="xs">
          Not shown: {counted(omitted, 'more line')}.
        </Text>
      )}
    </>
  );
}
