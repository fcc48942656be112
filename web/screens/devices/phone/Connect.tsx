import { Code, NativeSelect, Stack, Text } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { PHONE_PATH } from '../../../../shared/api/navigation.ts';
import { QrCode } from './QrCode.tsx';

/** `addresses` are where other devices reach the proxy, each `host:port`. */
export function Connect({ addresses }: { readonly addresses: readonly string[] }): ReactNode {
  const [chosen, setChosen] = useState<string>();
  const address = addresses.find((each) => each === chosen) ?? addresses[0] ?? '';
  const colon = address.lastIndexOf(':');
  const url = `http://${address}${PHONE_PATH}`;
  return (
    <div className="devices-connect">
      <QrCode url={url} />
      <Stack gap="sm">
        <Text>
          Put the phone on the same network as Privet, and point its camera at this code. The page that opens leads
          through the steps for that phone. Without a camera, open:
        </Text>
        <Code className="copyable">{url}</Code>
        <dl className="facts">
          <div>
            <dt>Proxy server</dt>
            <dd>{address.slice(0, colon)}</dd>
          </div>
          <div>
            <dt>Port</dt>
            <dd>{address.slice(colon + 1)}</dd>
          </div>
        </dl>
        {addresses.length > 1 && (
          <NativeSelect
            label="Privet has several addresses. Choose the one in the phone’s network"
            data={addresses}
            value={address}
            onChange={(event) => setChosen(event.currentTarget.value)}
          />
        )}
      </Stack>
    </div>
  );
}
