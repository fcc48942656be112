import type { UseMutationResult } from '@tanstack/react-query';
import { addList, type Lists } from '../../../shared/api/lists.ts';
import type { WellKnownList } from '../../../shared/api/well-known-lists.ts';
import { call } from '../../api/client.ts';
import { subscribeToAll } from '../../ui/subscribe-to-all.ts';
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

export function useSubscribeToAll(): UseMutationResult<void, Error, readonly WellKnownList[]> {
  return useChange(subscribeToAll);
}
