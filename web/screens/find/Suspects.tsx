import { Code, List, Paper, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import type { Culprit, SuspectNote } from '../../../shared/api/find.ts';
import { formatCount } from '../../../shared/text/words.ts';
import { SourceLink } from '../../ui/SourceLink.tsx';

const MAX_SHOWN = 100;

function Place(suspect: SuspectNote): ReactNode {
  // A link to a list does not name the line.
  const namesLine = suspect.source === 'list' && suspect.line > 0 && !suspect.file.endsWith('user.list');
  return (
    <>
      <SourceLink {...suspect} />
      {namesLine && `, line ${suspect.line}`}
    </>
  );
}

export function CulpritCard({ culprit, showsException }: { culprit: Culprit; showsException: boolean }): ReactNode {
  const { what, text, exception } = culprit;
  return (
    <Paper withBorder p="sm" className="wrapping">
      <Text fw={600}>{what}</Text>
      <Text size="sm">
        <Code>{text}</Code> in <Place {...culprit} />
      </Text>
      {showsException && (
        <>
          <Text size="sm" mt="sm" mb={4}>
            The narrowest exception, for {exception.file}:
          </Text>
          <Code block style={{ whiteSpace: 'pre-wrap' }}>
            {exception.text}
          </Code>
        </>
      )}
    </Paper>
  );
}

export function SuspectsOff({ off }: { readonly off: readonly SuspectNote[] }): ReactNode {
  if (off.length === 0) return null;
  return (
    <details>
      <summary>What is off in this round</summary>
      <List size="sm" mt="xs" spacing={4} className="wrapping">
        {off.slice(0, MAX_SHOWN).map((suspect) => (
          <List.Item key={`${suspect.what} ${suspect.file} ${suspect.line} ${suspect.text}`}>
            {suspect.what}: <Code>{suspect.text}</Code> in <Place {...suspect} />
          </List.Item>
        ))}
        {off.length > MAX_SHOWN && <List.Item>{formatCount(off.length - MAX_SHOWN)} more</List.Item>}
      </List>
    </details>
  );
}
