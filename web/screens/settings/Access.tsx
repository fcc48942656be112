// Who gets in: other devices, and those who know the admin password.

import { Button, Code, Modal, Stack, Text } from '@mantine/core';
import { useDisclosure } from '@mantine/hooks';
import { type ReactNode, useRef, useState } from 'react';
import { Link } from 'react-router';
import { ADD_PHONE_PATH } from '../../../shared/api/navigation.ts';
import {
  type Network,
  removeAdminPassword,
  type ShownSettings,
  setAdminPassword,
  stopSharing,
} from '../../../shared/api/settings.ts';
import { call } from '../../api/client.ts';
import { Panel } from '../../ui/Panel.tsx';
import { addressesToType } from '../../ui/settings/addresses.ts';
import { NewPassword } from '../../ui/settings/NewPassword.tsx';
import { SettingsDialogForm } from '../../ui/settings/SettingsForm.tsx';
import { SharingForm } from '../../ui/settings/SharingForm.tsx';
import { useSave } from '../../ui/settings/use-save.ts';

function SharingFacts(network: Network): ReactNode {
  const { networks, otherRules, isOpen } = network;
  const unnamed = otherRules.length === 0 && isOpen ? 'Everyone' : 'None by name';
  return (
    <>
      {isOpen && (
        <p className="callout error settings-note">
          Privet is an open proxy: strangers who can reach it may use it. Name the devices that are allowed.
        </p>
      )}
      <dl className="facts">
        <div>
          <dt>Proxy address for other devices</dt>
          <dd>{addressesToType(network).join(', ')}</dd>
        </div>
        <div>
          <dt>Allowed devices</dt>
          <dd>{networks.join(', ') || unnamed}</dd>
        </div>
      </dl>
      <Text size="sm" c="dimmed">
        <Link to={ADD_PHONE_PATH}>Add a phone</Link> with a QR code. If a device cannot connect, see that this machine’s
        firewall lets it in.
      </Text>
    </>
  );
}

export function NetworkPanel({ network, hasPassword, canEdit }: ShownSettings): ReactNode {
  const { isShared, hasBalancer, otherRules } = network;
  const [isOpen, { open, close }] = useDisclosure();
  const opener = useRef<HTMLButtonElement>(null);
  const stop = useSave(() => call(stopSharing), { onSaved: () => opener.current?.focus() });
  const isLocked = !canEdit || hasBalancer;
  const buttons = (
    <div className="settings-buttons">
      <Button ref={opener} size="xs" variant="default" disabled={isLocked} onClick={open}>
        {isShared ? 'Change' : 'Let other devices use Privet'}
      </Button>
      {isShared && (
        <Button size="xs" variant="default" disabled={isLocked} loading={stop.isPending} onClick={() => stop.mutate()}>
          Shut other devices out
        </Button>
      )}
    </div>
  );
  return (
    <Panel title="Network" aside={buttons}>
      <Stack gap="sm">
        {isShared && <SharingFacts {...network} />}
        {!isShared && !hasBalancer && <Text c="dimmed">Only this machine can use Privet.</Text>}
        {hasBalancer && <Text c="dimmed">Privet stands behind a balancer, so its network is set in the file.</Text>}
        {otherRules.length > 0 && (
          <div>
            <Text size="sm" c="dimmed" mb={4}>
              These lines of the access list were written by hand, and hold too:
            </Text>
            <Code block>{otherRules.join('\n')}</Code>
          </div>
        )}
      </Stack>
      <Modal opened={isOpen} onClose={close} title="Let other devices use Privet" size="34rem">
        <SharingForm network={network} hasPassword={hasPassword} onDone={close} />
      </Modal>
    </Panel>
  );
}

function PasswordForm({ onDone }: { readonly onDone: () => void }): ReactNode {
  const [password, setPassword] = useState('');
  const save = useSave(() => call(setAdminPassword, { body: { password } }), { onSaved: onDone, showsError: true });
  return (
    <SettingsDialogForm save={save} saveLabel="Save the password" onCancel={onDone}>
      <NewPassword value={password} onChange={setPassword} />
      <Text size="sm" c="dimmed">
        Other devices that are logged in must log in again. The password crosses your network unencrypted, so choose one
        that you use nowhere else.
      </Text>
    </SettingsDialogForm>
  );
}

export function PasswordPanel({ hasPassword, canEdit, network }: ShownSettings): ReactNode {
  const [isOpen, { open, close }] = useDisclosure();
  const opener = useRef<HTMLButtonElement>(null);
  const remove = useSave(() => call(removeAdminPassword), { onSaved: () => opener.current?.focus() });
  const buttons = (
    <div className="settings-buttons">
      <Button ref={opener} size="xs" variant="default" disabled={!canEdit} onClick={open}>
        {hasPassword ? 'Change the password' : 'Set a password'}
      </Button>
      {hasPassword && !network.isShared && (
        <Button
          size="xs"
          variant="default"
          disabled={!canEdit}
          loading={remove.isPending}
          onClick={() => remove.mutate()}
        >
          Remove it
        </Button>
      )}
    </div>
  );
  return (
    <Panel title="Admin password" aside={buttons}>
      <Text c="dimmed">
        {hasPassword
          ? 'A password is set. Other devices need it to open this app; the machine that runs Privet never does.'
          : 'None is set, so only the machine that runs Privet can open this app.'}
      </Text>
      <Modal opened={isOpen} onClose={close} title="Admin password" size="34rem">
        <PasswordForm onDone={close} />
      </Modal>
    </Panel>
  );
}
