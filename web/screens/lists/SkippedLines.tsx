import { Text } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { getSkippedLines, type ListStatus, type SkippedGroup } from '../../../shared/api/lists.ts';
import { capitalised, formatCount } from '../../../shared/text/words.ts';
import { useApi } from '../../api/query.ts';
import { QueryState } from '../../ui/states.tsx';

function Reason({ group: { reason, count, lines }, isOpen }: { group: SkippedGroup; isOpen: boolean }): ReactNode {
  return (
    <details open={isOpen}>
      <summary>
        <span className="badge">{formatCount(count)}</span> {capitalised(reason)}
      </summary>
      <ul className="lists-lines" aria-label={`Skipped because ${reason}`}>
        {lines.map(({ file, line, text }) => (
          <li key={`${file}:${line}`}>
            <span className="dim">{file === undefined ? `Line ${line}` : `${file}, line ${line}`}</span>
            <code>{text}</code>
          </li>
        ))}
      </ul>
      {count > lines.length && (
        <Text size="xs" c="dimmed" mb="xs">
          These are the first {lines.length}.
        </Text>
      )}
    </details>
  );
}

/** So few lines fit on the screen at once. */
const MAX_SHOWN_OPEN = 20;

function Reasons({ source, skipped }: { readonly source: string; readonly skipped: number }): ReactNode {
  const query = useApi(getSkippedLines, { source }, { gcTime: 0 });
  return (
    <QueryState query={query}>
      {({ groups }) =>
        groups.map((group) => <Reason key={group.reason} group={group} isOpen={skipped <= MAX_SHOWN_OPEN} />)
      }
    </QueryState>
  );
}

/** The lines of a list that are not applied. They are fetched when asked for. */
export function SkippedLines({ list: { source, rules } }: { readonly list: ListStatus }): ReactNode {
  const [isOpen, setIsOpen] = useState(false);
  if (!rules?.skipped) return null;
  return (
    <details
      className="lists-details lists-skipped"
      open={isOpen}
      onToggle={(event) => event.target === event.currentTarget && setIsOpen(event.currentTarget.open)}
    >
      <summary>Show the skipped lines</summary>
      {isOpen && <Reasons source={source} skipped={rules.skipped} />}
    </details>
  );
}
