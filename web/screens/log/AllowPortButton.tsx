import { Button } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { addQuickRule, undoQuickRule } from '../../../shared/api/quick-rules.ts';
import type { LogRow } from '../../../shared/api/request-log.ts';
import { call } from '../../api/client.ts';
import { toastError, toastWithUndo } from '../../ui/toasts.tsx';

/** For a tunnel that `limit-connect` refused: opens that port of that host. */
export function AllowPortButton({ row: { url, host, refusedPort } }: { readonly row: LogRow }): ReactNode {
  const allow = useMutation({
    mutationFn: () => call(addQuickRule, { body: { url, choice: 'allow', scope: 'host', duration: 'always' } }),
    onSuccess: ({ id, message }) => toastWithUndo(message, () => call(undoQuickRule, { query: { id } })),
    onError: toastError,
  });
  return (
    <Button
      size="xs"
      variant="light"
      aria-label={`Allow port ${refusedPort} of ${host}`}
      loading={allow.isPending}
      onClick={() => allow.mutate()}
    >
      Allow port
    </Button>
  );
}
