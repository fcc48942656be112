import { Alert } from '@mantine/core';
import { IconHourglass } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import type { WaitingFilter } from '../../../shared/api/trace.ts';
import { SourceLink } from '../../ui/SourceLink.tsx';

/** The filters that keep a page from streaming. */
export function WaitingFilters({ filters }: { readonly filters: readonly WaitingFilter[] }): ReactNode {
  if (filters.length === 0) return null;
  return (
    <Alert role="note" className="wrapping" color="gray" icon={<IconHourglass />} title="A page here does not stream">
      The browser gets nothing until the whole body has arrived, because of:
      {filters.map(({ name, file, line, reason }) => (
        <div key={`${file}:${line}`}>
          <code>{name}</code> (<SourceLink file={file} line={line} />
          ): {reason}.
        </div>
      ))}
    </Alert>
  );
}
