import { Button, Code, Stack, Tabs, Text } from '@mantine/core';
import { IconDownload } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { createAuthority } from '../../../shared/api/https.ts';
import { call } from '../../api/client.ts';
import { Panel } from '../../ui/Panel.tsx';
import { useSession } from '../../ui/session.ts';
import { type Inspection, useChange } from './inspection.ts';
import { INSTALL_GUIDES } from './install-steps.ts';

function InstallGuides(): ReactNode {
  const likely = INSTALL_GUIDES.find(({ userAgent }) => userAgent.test(navigator.userAgent));
  // Tab values become ids, which cannot hold spaces.
  const idOf = (name = ''): string => name.replaceAll(' ', '-');
  return (
    <Tabs defaultValue={idOf(likely?.name)}>
      <Tabs.List aria-label="Browser or system">
        {INSTALL_GUIDES.map(({ name }) => (
          <Tabs.Tab key={name} value={idOf(name)}>
            {name}
          </Tabs.Tab>
        ))}
      </Tabs.List>
      {INSTALL_GUIDES.map(({ name, steps, command }) => (
        <Tabs.Panel key={name} value={idOf(name)}>
          <ol>
            {steps.map((step) => (
              <li key={step}>{step}</li>
            ))}
          </ol>
          {command && <Code className="https-wrapped">{command}</Code>}
        </Tabs.Panel>
      ))}
    </Tabs>
  );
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
          <Code className="https-wrapped">{authority.fingerprint}</Code>
          <InstallGuides />
        </Stack>
      )}
    </Panel>
  );
}
