import './devices.css';
import { Button, Stack, Text } from '@mantine/core';
import { IconDeviceMobile, IconDevices, IconPlus } from '@tabler/icons-react';
import { type ReactNode, useState } from 'react';
import { Link } from 'react-router';
import type { Devices } from '../../../shared/api/devices.ts';
import { ADD_PHONE_PATH, editorUrl } from '../../../shared/api/navigation.ts';
import { hasErrors } from '../../../shared/syntax/diagnostics.ts';
import { Diagnostics } from '../../ui/Diagnostics.tsx';
import { useDevices } from '../../ui/devices/use-devices.ts';
import { PageHeading } from '../../ui/PageHeading.tsx';
import { Panel } from '../../ui/Panel.tsx';
import { useSession } from '../../ui/session.ts';
import { EmptyState, QueryState, ReadOnlyNotice } from '../../ui/states.tsx';
import { ClientTable } from './ClientTable.tsx';
import { DeviceDialog, type DeviceDraft } from './DeviceDialog.tsx';
import { DeviceRow } from './DeviceRow.tsx';
import { EMPTY_DRAFT } from './drafts.ts';

function Panels({ onEdit, ...data }: Devices & { readonly onEdit: (draft: DeviceDraft) => void }): ReactNode {
  const { path, devices, clients, diagnostics } = data;
  return (
    <Stack>
      {diagnostics.length > 0 && (
        <Panel title={hasErrors(diagnostics) ? 'Errors in the file' : 'Warnings about the file'}>
          {hasErrors(diagnostics) && <Text size="sm">The devices below stay in force until these are mended.</Text>}
          <Diagnostics diagnostics={diagnostics} />
        </Panel>
      )}
      <Panel title="Named devices" aside={<Link to={editorUrl(path)}>Open as text</Link>}>
        {devices.length === 0 && (
          <Text c="dimmed">None yet, so all clients are treated alike. Name one to give it settings of its own.</Text>
        )}
        <ul className="devices-rows">
          {devices.map((device) => (
            <DeviceRow key={device.name} device={device} onEdit={() => onEdit({ ...device, isNew: false })} />
          ))}
        </ul>
      </Panel>
      <Panel title="Clients of the last day">
        {clients.length > 0 ? (
          <ClientTable {...data} onEdit={onEdit} />
        ) : (
          <EmptyState title="No client yet" icon={<IconDevices />}>
            Each appears here with its first request through Privet.
          </EmptyState>
        )}
      </Panel>
    </Stack>
  );
}

export default function DevicesScreen(): ReactNode {
  const { canEdit } = useSession();
  const query = useDevices();
  const [draft, setDraft] = useState<DeviceDraft>();
  return (
    <>
      <PageHeading title="Devices" description="Who uses Privet, and what each one gets.">
        <Button
          variant="default"
          disabled={!canEdit}
          leftSection={<IconPlus size={16} aria-hidden />}
          onClick={() => setDraft(EMPTY_DRAFT)}
        >
          Add by address
        </Button>
        <Button component={Link} to={ADD_PHONE_PATH} leftSection={<IconDeviceMobile size={16} aria-hidden />}>
          Add a phone
        </Button>
      </PageHeading>
      <ReadOnlyNotice />
      <QueryState query={query}>{(data) => <Panels {...data} onEdit={setDraft} />}</QueryState>
      <DeviceDialog draft={draft} onClose={() => setDraft(undefined)} />
    </>
  );
}
