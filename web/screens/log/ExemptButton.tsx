import { Button } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { exemptHost } from '../../../shared/api/https.ts';
import { call } from '../../api/client.ts';
import { toastDone, toastError } from '../../ui/toasts.tsx';

/** For a client that refuses Privet's certificate: its connections to this host are then tunnelled untouched. */
export function ExemptButton({ host }: { readonly host: string }): ReactNode {
  const exempt = useMutation({
    mutationFn: () => call(exemptHost, { body: { host } }),
    onSuccess: () => toastDone(`${host} is no longer inspected.`),
    onError: toastError,
  });
  return (
    <Button
      size="xs"
      variant="light"
      aria-label={`Exempt ${host} from inspection`}
      loading={exempt.isPending}
      onClick={() => exempt.mutate()}
    >
      Exempt
    </Button>
  );
}
