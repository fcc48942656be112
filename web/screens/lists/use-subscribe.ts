import type { UseMutationResult } from '@tanstack/react-query';
import { addList, type Lists } from '../../../shared/api/lists.ts';
import type { WellKnownList } from '../../../shared/api/well-known-lists.ts';
import { counted } from '../../../shared/text/words.ts';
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

async function subscribeToAll(wanted: readonly WellKnownList[]): Promise<void> {
  const failed: string[] = [];
  // One after another, since each edits the configuration that the last has left.
  for (const { url: source, name } of wanted) {
    const { lists } = await call(addList, { body: { source } });
    if (lists.find((list) => list.source === source)?.problem) failed.push(name);
  }
  if (failed.length > 0) toastError(`Subscribed, but these could not be downloaded: ${failed.join(', ')}.`);
  else toastDone(`Subscribed to ${counted(wanted.length, 'list')}.`);
}

export function useSubscribeToAll(): UseMutationResult<void, Error, readonly WellKnownList[]> {
  return useChange(subscribeToAll);
}
