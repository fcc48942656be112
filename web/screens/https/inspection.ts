import { type UseMutationResult, useMutation } from '@tanstack/react-query';
import type { ResponseOf } from '../../../shared/api/endpoint.ts';
import type { getInspection } from '../../../shared/api/https.ts';
import { refreshAll } from '../../api/query.ts';
import { toastError } from '../../ui/toasts.tsx';

export type Inspection = ResponseOf<typeof getInspection>;

/** A change whose result shows once the screen has read its data again. */
export function useChange<Input = void>(
  send: (input: Input) => Promise<Inspection>,
): UseMutationResult<Inspection, unknown, Input> {
  return useMutation({ mutationFn: send, onError: toastError, onSettled: refreshAll });
}
