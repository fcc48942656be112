import { Button, Code, Stack, Text } from '@mantine/core';
import { IconDownload } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { createAuthority, type Inspection } from '../../../shared/api/https.ts';
import { call } from '../../api/client.ts';
import { GuideTabs } from '../../ui/GuideTabs.tsx';
import { Panel } from '../../ui/Panel.tsx';
import { useSession } from '../../ui/session.ts';
import { useChange } from '../../ui/use-change.ts';
import { INSTALL_GUIDES } from './install-steps.ts';

function InstallGuides(): ReactNode {
  const likely = INSTALL_GUIDES.find(({ userAgent }) => userAgent.test(navigator.userAgent));
  return <GuideTabs guides={INSTALL_GUIDES} first={likely?.name} />;
}

function Missing(): ReactNode {
  const { canEdit } = useSession();
  const create = useChange(() => call(createAuthority));
  return (
    <Stack align="start" gap="sm">
      <Text>
        Privet needs a certificate authority of its own, to vouch for the sites that it inspects. Its key stays on this
        machine, and nothing is inspected until you turn that on.
      </Text>
      <Button disabled={!canEdit} loading={create.isPending} onClick={() => create.mutate()}>
        Create the certificate
      </Button>
    </Stack>
  );
}

export function Authority({ authority, problem }: Inspection): ReactNode {
  const download = authority && (
    <Button
      component="a"
      href="/ca.crt"
      download="privet-ca.crt"
      size="xs"
      leftSection={<IconDownload size={16} aria-hidden />}
    >
      Download the certificate
    </Button>
  );
  return (
    <Panel title="1. Install the certificate" aside={download}>
      {problem !== undefined && <p className="callout error">The certificate authority cannot be used: {problem}.</p>}
      {problem === undefined && !authority && <Missing />}
      {authority && (
        <Stack gap="sm">
          <Text>
            <strong>{authority.name}</strong>, valid until {new Date(authority.validUntil).toLocaleDateString()}. Before
            you trust it, check that your device shows this SHA-256 fingerprint:
          </Text>
          <Code className="copyable">{authority.fingerprint}</Code>
          <InstallGuides />
        </Stack>
      )}
    </Panel>
  );
}
