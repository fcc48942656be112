import { Modal, NativeSelect, Text, TextInput } from '@mantine/core';
import { useFocusReturn } from '@mantine/hooks';
import { type ReactNode, useState } from 'react';
import { addDevice, changeDevice, type DeviceSettings } from '../../../shared/api/devices.ts';
import { getPresets } from '../../../shared/api/presets.ts';
import { call } from '../../api/client.ts';
import { useApi } from '../../api/query.ts';
import { PRESET_CHARACTERS } from '../../ui/preset-characters.ts';
import { itemsOf } from '../../ui/settings/addresses.ts';
import { SettingsDialogForm } from '../../ui/settings/SettingsForm.tsx';
import { ListChoice } from './ListChoice.tsx';
import { useDeviceChange } from './use-device-change.ts';

/** What the dialog starts from. */
export interface DeviceDraft extends DeviceSettings {
  readonly isNew: boolean;
  /** The range whose settings it gets where it has none. */
  readonly within?: string;
}

interface Props {
  readonly draft: DeviceDraft;
  readonly onClose: () => void;
}

function explainInspection(isInspected: boolean | undefined): string {
  if (isInspected) return 'The device must trust Privet’s certificate, or HTTPS fails on it. Exempt sites stay exempt.';
  if (isInspected === false) return 'Its HTTPS passes unread. Whole hosts are still blocked.';
  return 'Choose “Never” where the certificate cannot be installed, as on a television.';
}

function DeviceForm({ draft, onClose }: Props): ReactNode {
  const [name, setName] = useState(draft.name);
  const [addresses, setAddresses] = useState(draft.addresses.join(', '));
  const [preset, setPreset] = useState(draft.preset);
  const [lists, setLists] = useState(draft.lists);
  const [isInspected, setInspected] = useState(draft.isInspected);
  const loadedPresets = useApi(getPresets).data?.presets.map((each) => each.name) ?? [];
  const presets = [...new Set([...loadedPresets, ...(draft.preset ? [draft.preset] : [])])];
  const body = { name, addresses: itemsOf(addresses), preset, lists, isInspected };
  const save = useDeviceChange(
    () => (draft.isNew ? call(addDevice, { body }) : call(changeDevice, { query: { name: draft.name }, body })),
    { onSaved: onClose, showsError: true },
  );
  const usual = `As for ${draft.within ?? 'everyone'}`;
  return (
    <SettingsDialogForm save={save} saveLabel="Save" onCancel={onClose}>
      <TextInput
        label="Name"
        placeholder="Living room TV"
        required
        withAsterisk={false}
        data-autofocus
        value={name}
        onChange={(event) => setName(event.currentTarget.value)}
      />
      <TextInput
        label="Addresses"
        description="Addresses or ranges, with commas between. Have your router keep them fixed."
        placeholder="192.168.1.20, 192.168.2.0/24"
        required
        withAsterisk={false}
        autoCapitalize="off"
        spellCheck={false}
        value={addresses}
        onChange={(event) => setAddresses(event.currentTarget.value)}
      />
      <NativeSelect
        label="Preset"
        description={preset && PRESET_CHARACTERS[preset]}
        inputWrapperOrder={['label', 'input', 'description']}
        data={[{ value: '', label: usual }, ...presets]}
        value={preset ?? ''}
        onChange={(event) => setPreset(presets.find((each) => each === event.currentTarget.value))}
      />
      <ListChoice usual={usual} value={lists} onChange={setLists} />
      <NativeSelect
        label="HTTPS inspection"
        description={explainInspection(isInspected)}
        inputWrapperOrder={['label', 'input', 'description']}
        data={[
          { value: '', label: usual },
          { value: 'true', label: 'On' },
          { value: 'false', label: 'Never' },
        ]}
        value={String(isInspected ?? '')}
        onChange={({ currentTarget: { value } }) => setInspected(value === '' ? undefined : value === 'true')}
      />
      <Text size="xs" c="dimmed">
        Your own rules, and the exceptions for logins and payment, hold for every device.
      </Text>
    </SettingsDialogForm>
  );
}

export function DeviceDialog({ draft, onClose }: Partial<Pick<Props, 'draft'>> & Pick<Props, 'onClose'>): ReactNode {
  // The dialog is removed rather than closed, so it cannot give the focus back itself.
  useFocusReturn({ opened: draft !== undefined });
  if (!draft) return null;
  return (
    <Modal opened onClose={onClose} title={draft.isNew ? 'Add a device' : `Edit ${draft.name}`} size="34rem">
      <DeviceForm draft={draft} onClose={onClose} />
    </Modal>
  );
}
