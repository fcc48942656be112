import { type UseMutationResult, useMutation } from '@tanstack/react-query';
import { refreshAll } from '../api/query.ts';
import { toastError } from './toasts.tsx';

interface Reactions<Result> {
  readonly onSuccess?: (result: Result) => void;
  /** The caller shows the error itself, in place of a toast. */
  readonly showsError?: boolean;
}

/** A change through the API. It stays pending until the screen has read its data again and shows the result. */
export function useChange<Result, Input = void>(
  send: (input: Input) => Promise<Result>,
  { onSuccess, showsError }: Reactions<Result> = {},
): UseMutationResult<Result, Error, Input> {
  const onError = showsError ? undefined : toastError;
  return useMutation<Result, Error, Input>({ mutationFn: send, onSuccess, onError, onSettled: refreshAll });
}
