import { addList } from '../../shared/api/lists.ts';
import type { WellKnownList } from '../../shared/api/well-known-lists.ts';
import { counted } from '../../shared/text/words.ts';
import { call } from '../api/client.ts';
import { toastDone, toastError } from './toasts.tsx';

export async function subscribeToAll(wanted: readonly WellKnownList[]): Promise<void> {
  const failed: string[] = [];
  // One after another, since each edits the configuration that the last has left.
  for (const { url: source, name } of wanted) {
    const { lists } = await call(addList, { body: { source } });
    if (lists.find((list) => list.source === source)?.problem) failed.push(name);
  }
  if (failed.length > 0) toastError(`Subscribed, but these could not be downloaded: ${failed.join(', ')}.`);
  else toastDone(`Subscribed to ${counted(wanted.length, 'list')}.`);
}
