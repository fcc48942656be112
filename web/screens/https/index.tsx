import { SimpleGrid, Stack, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { DifferingDevices } from '../../ui/devices/DifferingDevices.tsx';
import { PageHeading } from '../../ui/PageHeading.tsx';
import { Panel } from '../../ui/Panel.tsx';
import { CutOffAlert, isCutOff } from '../../ui/protection/CutOffAlert.tsx';
import { type Facts, useBrowser, useFacts } from '../../ui/protection/facts.ts';
import { InstallAuthority } from '../../ui/protection/InstallAuthority.tsx';
import { findTrust } from '../../ui/protection/steps.ts';
import { TestButton } from '../../ui/protection/TestButton.tsx';
import { QueryState, ReadOnlyNotice } from '../../ui/states.tsx';
import { Exemptions, Switch } from './Scope.tsx';
import './https.css';

function TradeOff(): ReactNode {
  return (
    <SimpleGrid cols={{ base: 1, sm: 2 }}>
      <Panel title="What you gain">
        <ul className="https-points">
          <li>Rules and lists can block single ads on a site, not only whole hosts.</li>
          <li>Filters, cookie rules and element hiding work on HTTPS pages.</li>
          <li>A blocked site shows why, instead of a browser error.</li>
        </ul>
      </Panel>
      <Panel title="What you give up">
        <ul className="https-points">
          <li>Privet sees everything, passwords included, and checks sites’ certificates in your browser’s place.</li>
          <li>Whoever steals its key can pose as any site to the devices that trust it.</li>
          <li>Apps that pin their certificates stop working until they are exempt.</li>
        </ul>
      </Panel>
    </SimpleGrid>
  );
}

function Parts({ facts }: { readonly facts: Facts }): ReactNode {
  const { inspection } = facts;
  const browser = useBrowser(facts);
  const [, finding] = findTrust(inspection, browser.data);
  return (
    <Stack>
      {isCutOff(inspection, browser.data) && <CutOffAlert {...inspection} />}
      <TradeOff />
      <Panel title="1. Install the certificate">
        <InstallAuthority {...inspection} />
      </Panel>
      <Panel title="2. Test that it is trusted">
        <Stack gap="xs">
          <Text>
            <strong>{browser.isLoading ? 'Testing…' : finding}</strong> Do this on each device that uses Privet.
          </Text>
          {inspection.authority && <TestButton browser={browser} />}
        </Stack>
      </Panel>
      <Switch facts={facts} />
      <Exemptions {...inspection} />
    </Stack>
  );
}

export default function HttpsScreen(): ReactNode {
  const query = useFacts();
  return (
    <>
      <PageHeading
        title="HTTPS inspection"
        description="Let Privet look inside encrypted traffic, so that all rules apply to it."
      />
      <ReadOnlyNotice />
      <DifferingDevices aspect="inspection" />
      <QueryState query={query}>{(facts) => <Parts facts={facts} />}</QueryState>
    </>
  );
}
