import type { UseMutationResult } from '@tanstack/react-query';
import { type Saved, undoSetting } from '../../../shared/api/settings.ts';
import { call } from '../../api/client.ts';
import { toastDone, toastWithUndo } from '../toasts.tsx';
import { useChange } from '../use-change.ts';

interface Reactions {
  readonly onSaved?: () => void;
  /** The caller shows the error itself, in place of a toast. */
  readonly showsError?: boolean;
}

/** A change to the settings, which says what it did and offers to take it back. */
export function useSave<Input = void>(
  send: (input: Input) => Promise<Saved>,
  { onSaved, showsError }: Reactions = {},
): UseMutationResult<Saved, Error, Input> {
  const onSuccess = ({ summary, undoId: id }: Saved): void => {
    if (id === undefined) toastDone(`${summary}.`);
    else toastWithUndo(`${summary}.`, () => call(undoSetting, { body: { id } }));
    onSaved?.();
  };
  return useChange(send, { onSuccess, showsError });
}
