import { Group, Radio, Text, TextInput } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { type ShownSettings, shareNetwork } from '../../../shared/api/settings.ts';
import { call } from '../../api/client.ts';
import { useSession } from '../session.ts';
import { itemsOf } from './addresses.ts';
import { NewPassword } from './NewPassword.tsx';
import { SettingsDialogForm } from './SettingsForm.tsx';
import { useSave } from './use-save.ts';

type Props = Pick<ShownSettings, 'network' | 'hasPassword'> & { readonly onDone: () => void };

const AS_TYPED = { required: true, withAsterisk: false, autoCapitalize: 'off', spellCheck: false };

export function SharingForm({ network, hasPassword, onDone }: Props): ReactNode {
  const { port } = useSession().proxy;
  const { offers } = network;
  const [addresses, setAddresses] = useState(network.addresses.join(', ') || (offers[0]?.address ?? ''));
  const [networks, setNetworks] = useState(network.networks.join(', ') || (offers[0]?.network ?? ''));
  const [password, setPassword] = useState('');
  const body = { addresses: itemsOf(addresses), networks: itemsOf(networks), password: password || undefined };
  const save = useSave(() => call(shareNetwork, { body }), { onSaved: onDone, showsError: true });
  const takeOffer = (address: string): void => {
    setAddresses(address);
    setNetworks(offers.find((offer) => offer.address === address)?.network ?? networks);
  };
  return (
    <SettingsDialogForm save={save} saveLabel={network.isShared ? 'Save' : 'Let them in'} onCancel={onDone}>
      {offers.length === 0 && !network.isShared && (
        <p className="callout notice settings-note">This machine seems to be in no home or office network.</p>
      )}
      {offers.length > 1 && (
        <Radio.Group label="Which network are they in?" value={addresses} onChange={takeOffer}>
          <Group mt={4}>
            {offers.map(({ name, address, network: range }) => (
              <Radio key={address} value={address} label={`${range} (${name})`} />
            ))}
          </Group>
        </Radio.Group>
      )}
      <TextInput
        {...AS_TYPED}
        label="Listen on"
        description={`This machine’s address, which the devices use as their proxy. If it changes from day to day, write *:${port}.`}
        placeholder={`192.168.1.10:${port}`}
        value={addresses}
        onChange={(event) => setAddresses(event.currentTarget.value)}
      />
      <TextInput
        {...AS_TYPED}
        label="Allowed devices"
        description="Networks or single addresses, with commas between them. All others are turned away."
        placeholder="192.168.1.0/24"
        value={networks}
        onChange={(event) => setNetworks(event.currentTarget.value)}
      />
      {!hasPassword && <NewPassword value={password} onChange={setPassword} />}
      <Text size="sm" c="dimmed">
        Allowed devices browse without a password, and reach all that this machine can, its own services included. To
        open this app, they need the admin password.
      </Text>
    </SettingsDialogForm>
  );
}
