import { Button, SimpleGrid, TextInput } from '@mantine/core';
import type { ReactNode } from 'react';
import { formatEndpoint } from '../../../shared/syntax/route.ts';
import { GuideTabs } from '../../ui/GuideTabs.tsx';
import { Panel } from '../../ui/Panel.tsx';
import { useSession } from '../../ui/session.ts';
import { guidesFor, likelyGuide } from './setup-steps.ts';

function Value({ label, value }: { readonly label: string; readonly value: string }): ReactNode {
  return <TextInput readOnly label={label} value={value} onFocus={(event) => event.currentTarget.select()} />;
}

interface Props {
  readonly usesProxy: boolean;
  readonly onClose: () => void;
}

export function SetupGuide({ usesProxy, onClose }: Props): ReactNode {
  const { proxy } = useSession();

  const closeButton = (
    <Button size="xs" variant={usesProxy ? 'filled' : 'default'} onClick={onClose}>
      {usesProxy ? 'Done' : 'Hide'}
    </Button>
  );
  return (
    <Panel title="Set up your browser" aside={closeButton}>
      <p className={`callout ${usesProxy ? 'good' : 'notice'}`} role="status">
        <strong>{usesProxy ? 'This browser goes through Privet.' : 'No request from this browser yet.'}</strong>{' '}
        {usesProxy
          ? 'You are all set.'
          : 'Set the proxy as below, then open any site in another tab. This page notices it by itself.'}
      </p>
      <SimpleGrid cols={{ base: 1, sm: 2 }} mb="md">
        <Value label="Proxy for HTTP and HTTPS" value={formatEndpoint(proxy)} />
        <Value label="Or, for automatic configuration (PAC)" value={proxy.pacUrl} />
      </SimpleGrid>
      <GuideTabs guides={guidesFor(proxy)} first={likelyGuide(navigator.userAgent)} />
    </Panel>
  );
}
