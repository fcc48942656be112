import { Button, Code, Stack, Text } from '@mantine/core';
import { IconDownload } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { createAuthority, type Inspection } from '../../../shared/api/https.ts';
import { call } from '../../api/client.ts';
import { GuideTabs } from '../GuideTabs.tsx';
import { useSession } from '../session.ts';
import { useChange } from '../use-change.ts';
import { Command, Ways } from '../Ways.tsx';
import { INSTALL_GUIDES } from './install-steps.ts';

/** Offers to make the certificate. The children say what it is for. */
export function CreateAuthority({ children }: { readonly children: ReactNode }): ReactNode {
  const { canEdit } = useSession();
  const create = useChange(() => call(createAuthority));
  return (
    <Stack align="start" gap="sm">
      <Text>{children}</Text>
      <Button variant="default" disabled={!canEdit} loading={create.isPending} onClick={() => create.mutate()}>
        Create the certificate
      </Button>
    </Stack>
  );
}

function ByHand({ name, validUntil, fingerprint }: NonNullable<Inspection['authority']>): ReactNode {
  const likely = INSTALL_GUIDES.find(({ userAgent }) => userAgent.test(navigator.userAgent));
  return (
    <Stack gap="sm">
      <Button
        component="a"
        href="/ca.crt"
        download="privet-ca.crt"
        variant="default"
        mr="auto"
        leftSection={<IconDownload size={16} aria-hidden />}
      >
        Download the certificate
      </Button>
      <Text>
        <strong>{name}</strong>, valid until {new Date(validUntil).toLocaleDateString()}. Before you trust it, check
        that your device shows this SHA-256 fingerprint:
      </Text>
      <Code className="copyable">{fingerprint}</Code>
      <GuideTabs guides={INSTALL_GUIDES} first={likely?.name} />
    </Stack>
  );
}

export function InstallAuthority({ authority, problem }: Inspection): ReactNode {
  if (problem !== undefined) {
    return <p className="callout error">The certificate authority cannot be used: {problem}.</p>;
  }
  const missing = (
    <CreateAuthority>
      Privet makes a certificate authority of its own, to vouch for the sites that it inspects. Its key stays on
      Privet’s machine, and nothing is inspected until you turn that on.
    </CreateAuthority>
  );
  return (
    <Ways byHandTitle="By hand, or on another device" byHand={authority ? <ByHand {...authority} /> : missing}>
      <Text>Run this in a terminal, then restart the browser and come back here:</Text>
      <Command>privet trust</Command>
      <Text size="sm" c="dimmed">
        It changes only your own browsers’ stores, and <code>privet trust --remove</code> undoes it. In a clone, write{' '}
        <code>npm start -- trust</code>.
      </Text>
    </Ways>
  );
}
