import type { UseMutationResult } from '@tanstack/react-query';
import type { DevicesChanged } from '../../../shared/api/devices.ts';
import { restoreVersions } from '../../../shared/api/history.ts';
import { call } from '../../api/client.ts';
import { toastDone, toastWithUndo } from '../../ui/toasts.tsx';
import { useChange } from '../../ui/use-change.ts';

interface Reactions {
  readonly onSaved?: () => void;
  readonly showsError?: boolean;
}

/** An edit of user.devices, told in a toast that can take it back. */
export function useDeviceChange<Input = void>(
  send: (input: Input) => Promise<DevicesChanged>,
  { onSaved, showsError }: Reactions = {},
): UseMutationResult<DevicesChanged, Error, Input> {
  const onSuccess = ({ summary, undoIds }: DevicesChanged): void => {
    if (undoIds.length === 0) toastDone(`${summary}.`);
    else toastWithUndo(`${summary}.`, () => call(restoreVersions, { body: { ids: undoIds } }));
    onSaved?.();
  };
  return useChange(send, { onSuccess, showsError });
}
