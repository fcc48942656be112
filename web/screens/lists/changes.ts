import { type UseMutationResult, useMutation } from '@tanstack/react-query';
import { addList, type Lists } from '../../../shared/api/lists.ts';
import { call } from '../../api/client.ts';
import { refreshAll } from '../../api/query.ts';
import { toastDone, toastError } from '../../ui/toasts.tsx';

export type Change<Input> = UseMutationResult<Lists, unknown, Input>;

interface Reactions<Input> {
  readonly onSuccess?: (result: Lists, input: Input) => void;
  /** The caller shows the error beside its field, in place of a toast. */
  readonly showsError?: boolean;
}

/** A change that stays pending until the screen shows its result. */
export function useChange<Input = void>(
  mutationFn: (input: Input) => Promise<Lists>,
  { onSuccess, showsError }: Reactions<Input> = {},
): Change<Input> {
  return useMutation({ mutationFn, onSuccess, onError: showsError ? undefined : toastError, onSettled: refreshAll });
}

function reportSubscription({ lists }: Lists): void {
  const added = lists.at(-1);
  if (added?.problem) toastError(`Subscribed, but the download failed. ${added.problem}`);
  else if (added) toastDone(`Subscribed to ${added.name}.`);
}

export function useSubscribe({ showsError }: Pick<Reactions<string>, 'showsError'> = {}): Change<string> {
  return useChange((source: string) => call(addList, { body: { source } }), {
    onSuccess: reportSubscription,
    showsError,
  });
}
