import type { ReactNode } from 'react';
import { type Diagnostic, errorsIn } from '../../../shared/syntax/diagnostics.ts';
import { counted } from '../../../shared/text/words.ts';
import { Diagnostics } from '../../ui/Diagnostics.tsx';

interface Props {
  readonly path: string;
  readonly diagnostics: readonly Diagnostic[];
  /** In a list, each warning is a line that does nothing, so they are shown at once. */
  readonly isList?: boolean;
}

/** The warnings about one file, and the errors of all: any of those keeps a save from going through. */
export function Findings({ path, diagnostics, isList }: Props): ReactNode {
  const errors = errorsIn(diagnostics);
  const warnings = diagnostics.filter(({ severity, file }) => severity === 'warning' && file === path);
  return (
    <>
      {errors.length > 0 && (
        <div className="callout error" role="alert">
          <strong>{counted(errors.length, 'error')} to mend.</strong> Until then, the last good rules stay in force.
          <Diagnostics diagnostics={errors} />
        </div>
      )}
      {warnings.length > 0 && (
        <details className="callout warning" open={isList}>
          <summary>
            {counted(warnings.length, 'warning')} in this file{isList && '. Its other lines apply all the same.'}
          </summary>
          <Diagnostics diagnostics={warnings} />
        </details>
      )}
    </>
  );
}
