import { Code, Stack, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import type { Inspection } from '../../../../shared/api/https.ts';
import { CreateAuthority } from '../../../ui/protection/InstallAuthority.tsx';

export function Certificate({ authority, problem }: Inspection): ReactNode {
  if (problem !== undefined) {
    return <p className="callout error">The certificate authority cannot be used: {problem}.</p>;
  }
  if (!authority) {
    return (
      <CreateAuthority>
        Without a certificate, Privet blocks whole hosts for the phone. With one that the phone trusts, it can also
        filter inside HTTPS pages.
      </CreateAuthority>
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
