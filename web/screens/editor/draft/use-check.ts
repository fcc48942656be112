import { useEffect, useState } from 'react';
import { checkDrafts } from '../../../../shared/api/editor.ts';
import { Queue } from '../../../../shared/queue.ts';
import type { Diagnostic } from '../../../../shared/syntax/diagnostics.ts';
import { call } from '../../../api/client.ts';
import { type Draft, toBody } from './store.ts';

const PAUSE_MILLISECONDS = 350;

/** One check runs at a time: for a large file, each takes the server a while. */
const checks = new Queue();

/** What saving the drafts would find. While a check is under way, the findings of the last one stay. */
export function useCheck(unsaved: readonly Draft[], onDisk: readonly Diagnostic[]): readonly Diagnostic[] {
  const [found, setFound] = useState<readonly Diagnostic[]>();
  useEffect(() => {
    if (unsaved.length === 0) return setFound(undefined);
    let isCurrent = true;
    const check = async (): Promise<void> => {
      if (!isCurrent) return;
      // Saving reports any failure; a check that fails has nothing to add.
      const answer = await call(checkDrafts, { body: toBody(unsaved) }).catch(() => undefined);
      if (isCurrent && answer) setFound(answer.diagnostics);
    };
    const timer = setTimeout(() => checks.run(check), PAUSE_MILLISECONDS);
    return () => {
      isCurrent = false;
      clearTimeout(timer);
    };
  }, [unsaved]);
  return unsaved.length > 0 && found ? found : onDisk;
}
