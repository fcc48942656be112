import { Button, Code, Stack, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { createAuthority, type Inspection } from '../../../../shared/api/https.ts';
import { call } from '../../../api/client.ts';
import { useSession } from '../../../ui/session.ts';
import { useChange } from '../../../ui/use-change.ts';

export function Certificate({ authority, problem }: Inspection): ReactNode {
  const { canEdit } = useSession();
  const create = useChange(() => call(createAuthority));
  if (problem !== undefined) {
    return <p className="callout error">The certificate authority cannot be used: {problem}.</p>;
  }
  if (!authority) {
    return (
      <Stack align="start" gap="sm">
        <Text>
          Without a certificate, Privet blocks whole hosts for the phone. With one that the phone trusts, it can also
          filter inside HTTPS pages.
        </Text>
        <Button variant="default" disabled={!canEdit} loading={create.isPending} onClick={() => create.mutate()}>
          Create the certificate
        </Button>
      </Stack>
    );
  }
  return (
    <Stack gap="sm">
      <Text>
        The page on the phone offers <a href="/ca.crt">the certificate</a>, which lets Privet filter inside HTTPS pages.
        Before you trust it, check that the phone’s settings show this SHA-256 fingerprint:
      </Text>
      <Code className="copyable">{authority.fingerprint}</Code>
    </Stack>
  );
}
