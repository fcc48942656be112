import { SimpleGrid, Stack, Text, TextInput } from '@mantine/core';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { ADD_PHONE_PATH } from '../../../shared/api/navigation.ts';
import { formatEndpoint } from '../../../shared/syntax/route.ts';
import { GuideTabs } from '../../ui/GuideTabs.tsx';
import { InspectButton } from '../../ui/protection/InspectButton.tsx';
import { InstallAuthority } from '../../ui/protection/InstallAuthority.tsx';
import { Overruled } from '../../ui/protection/Overruled.tsx';
import { TestButton } from '../../ui/protection/TestButton.tsx';
import { useSession } from '../../ui/session.ts';
import { Command, Ways } from '../../ui/Ways.tsx';
import { guidesFor, likelyGuide } from './proxy-steps.ts';
import type { StepProps } from './step-props.ts';

function Value({ label, value }: { readonly label: string; readonly value: string }): ReactNode {
  return <TextInput readOnly label={label} value={value} onFocus={(event) => event.currentTarget.select()} />;
}

function ProxySettings(): ReactNode {
  const { proxy, isRemote } = useSession();
  return (
    <Stack gap="sm">
      <SimpleGrid cols={{ base: 1, sm: 2 }}>
        <Value label="Proxy for HTTP and HTTPS" value={formatEndpoint(proxy)} />
        <Value label="Or, for automatic configuration (PAC)" value={proxy.pacUrl} />
      </SimpleGrid>
      <GuideTabs guides={guidesFor(proxy, isRemote)} first={likelyGuide(navigator.userAgent)} />
      <Text>
        Then open any site in another tab. This page notices it by itself. To{' '}
        <Link to={ADD_PHONE_PATH}>add a phone</Link>, there is a QR code.
      </Text>
    </Stack>
  );
}

export function ConnectStep({ browser }: StepProps): ReactNode {
  const isConnected = browser.data !== undefined && browser.data !== 'unproxied';
  return (
    <>
      <Ways byHandTitle="Use your everyday browser, or another device" byHand={<ProxySettings />}>
        <Text>The quickest way is a browser window of its own. Run this in a terminal, and go on in that window:</Text>
        <Command>privet browse</Command>
        <Text size="sm" c="dimmed">
          It uses Privet and trusts its certificate, and your everyday browser stays as it is. In a clone, write{' '}
          <code>npm start -- browse</code>.
        </Text>
      </Ways>
      {!isConnected && <TestButton browser={browser} />}
    </>
  );
}

export function TrustStep({ facts: { inspection }, browser }: StepProps): ReactNode {
  return (
    <>
      <InstallAuthority {...inspection} />
      {inspection.authority && <TestButton browser={browser} />}
    </>
  );
}

export function InspectStep({ facts }: StepProps): ReactNode {
  return (
    <>
      <Text>
        It holds for every program that uses Privet, so each needs the certificate. System updates, password managers
        and the like are exempt from the start, and so is a <Link to="/devices">device</Link> that you set to never be
        inspected.
      </Text>
      <Overruled {...facts.inspection} />
      <div>
        <InspectButton facts={facts} />
      </div>
    </>
  );
}
