import type { UseMutationResult } from '@tanstack/react-query';
import { addList, type Lists } from '../../../shared/api/lists.ts';
import { call } from '../../api/client.ts';
import { toastDone, toastError } from '../../ui/toasts.tsx';
import { useChange } from '../../ui/use-change.ts';

function reportSubscription({ lists }: Lists): void {
  const added = lists.at(-1);
  if (added?.problem) toastError(`Subscribed, but the download failed. ${added.problem}`);
  else if (added) toastDone(`Subscribed to ${added.name}.`);
}

export function useSubscribe({ showsError = false } = {}): UseMutationResult<Lists, Error, string> {
  return useChange((source: string) => call(addList, { body: { source } }), {
    onSuccess: reportSubscription,
    showsError,
  });
}
