import { Button } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { addQuickRule } from '../../../shared/api/quick-rules.ts';
import type { LogRow } from '../../../shared/api/request-log.ts';
import { call } from '../../api/client.ts';
import { toastError, toastQuickRule } from '../../ui/toasts.tsx';
import { deviceOf } from './rows.ts';

/** For a tunnel that `limit-connect` refused: opens that port of that host. */
export function AllowPortButton({ row }: { readonly row: LogRow }): ReactNode {
  const { url, host, refusedPort } = row;
  const body = { url, choice: 'allow', scope: 'host', duration: 'always', device: deviceOf(row) } as const;
  const allow = useMutation({
    mutationFn: () => call(addQuickRule, { body }),
    onSuccess: toastQuickRule,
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
