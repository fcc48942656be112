import { Button } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import type { Diagnostic } from '../../shared/syntax/diagnostics.ts';
import { SourceLink } from './SourceLink.tsx';

const SHOWN_AT_FIRST = 10;

/** Errors, warnings and notices about files, each with a link to its line. */
export function Diagnostics({ diagnostics }: { readonly diagnostics: readonly Diagnostic[] }): ReactNode {
  const [showsAll, setShowsAll] = useState(false);
  const shown = showsAll ? diagnostics : diagnostics.slice(0, SHOWN_AT_FIRST);
  return (
    <>
      <ul className="findings">
        {shown.map(({ severity, file, line, message, excerpt }) => (
          <li key={`${file}:${line}:${message}`}>
            <span className={`badge ${severity}`}>{severity}</span> <SourceLink file={file} line={line} /> {message}
            {excerpt !== '' && <pre>{excerpt}</pre>}
          </li>
        ))}
      </ul>
      {shown.length < diagnostics.length && (
        <Button variant="subtle" size="xs" onClick={() => setShowsAll(true)}>
          Show all {diagnostics.length}
        </Button>
      )}
    </>
  );
}
