import { Button, Code, SimpleGrid, Tabs, TextInput } from '@mantine/core';
import type { ReactNode } from 'react';
import { Panel } from '../../ui/Panel.tsx';
import { useSession } from '../../ui/session.ts';
import { addressOf, guidesFor, likelyGuide } from './setup-steps.ts';

function Value({ label, value }: { readonly label: string; readonly value: string }): ReactNode {
  return <TextInput readOnly label={label} value={value} onFocus={(event) => event.currentTarget.select()} />;
}

interface Props {
  readonly usesProxy: boolean;
  readonly onClose: () => void;
}

export function SetupGuide({ usesProxy, onClose }: Props): ReactNode {
  const { proxy } = useSession();
  const guides = guidesFor(proxy);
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
        <Value label="Proxy for HTTP and HTTPS" value={addressOf(proxy)} />
        <Value label="Or, for automatic configuration (PAC)" value={proxy.pacUrl} />
      </SimpleGrid>
      <Tabs defaultValue={likelyGuide(navigator.userAgent)}>
        <Tabs.List aria-label="Browser or system">
          {guides.map(({ name }) => (
            <Tabs.Tab key={name} value={name}>
              {name}
            </Tabs.Tab>
          ))}
        </Tabs.List>
        {guides.map(({ name, steps, command }) => (
          <Tabs.Panel key={name} value={name} className="overview-steps">
            <ol>
              {steps.map((step) => (
                <li key={step}>{step}</li>
              ))}
            </ol>
            {command && <Code block>{command}</Code>}
          </Tabs.Panel>
        ))}
      </Tabs>
    </Panel>
  );
}
