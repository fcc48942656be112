import { type ReactNode, useMemo } from 'react';
import { diffLines } from '../../../../shared/syntax/line-diff.ts';
import { DiffView } from '../../../ui/DiffView.tsx';

interface Props {
  readonly label: string;
  readonly before: string;
  readonly after: string;
}

/** The lines in which two texts of a file differ. */
export function Changes({ label, before, after }: Props): ReactNode {
  const diff = useMemo(() => diffLines(before, after), [before, after]);
  return (
    <section aria-label={label}>
      <h3 className="editor-subheading">{label}</h3>
      <DiffView diff={diff} />
    </section>
  );
}
