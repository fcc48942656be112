import { VisuallyHidden } from '@mantine/core';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import type { Devices, SeenClient } from '../../../shared/api/devices.ts';
import { formatCount } from '../../../shared/text/words.ts';
import { formatMoment } from '../../ui/format.ts';
import type { DeviceDraft } from './DeviceDialog.tsx';
import { draftForClient } from './drafts.ts';
import { NameButton } from './NameButton.tsx';

interface Props extends Pick<Devices, 'clients' | 'devices' | 'ownAddress'> {
  readonly onEdit: (draft: DeviceDraft) => void;
}

function ClientRow({ client, devices, ownAddress, onEdit }: Props & { readonly client: SeenClient }): ReactNode {
  const { address, device, system, requests, blocked, lastSeen } = client;
  const hints = [device && address, system, address === ownAddress && 'this device'].filter(Boolean);
  const logUrl = `/log?${new URLSearchParams({ client: address })}`;
  return (
    <tr>
      <th scope="row" className="devices-text">
        <strong>{device ?? address}</strong> <small>{hints.join(' · ')}</small>
      </th>
      <td className="devices-count">
        <Link to={logUrl}>
          {formatCount(requests)}
          <span className="devices-unit"> {requests === 1 ? 'request' : 'requests'}</span>
        </Link>
      </td>
      <td className="devices-count">
        <Link to={`${logUrl}&verdict=blocked`}>
          {formatCount(blocked)}
          <span className="devices-unit"> blocked</span>
        </Link>
      </td>
      <td className="devices-seen">{lastSeen === undefined ? 'Earlier' : formatMoment(lastSeen)}</td>
      <td className="devices-action">
        <NameButton address={address} draft={draftForClient(client, devices)} onEdit={onEdit} />
      </td>
    </tr>
  );
}

export function ClientTable(props: Props): ReactNode {
  return (
    <table className="devices-clients" aria-label="Clients">
      <thead>
        <tr>
          <th>Client</th>
          <th className="devices-count">Requests</th>
          <th className="devices-count">Blocked</th>
          <th className="devices-seen">Last seen</th>
          <th>
            <VisuallyHidden>Change</VisuallyHidden>
          </th>
        </tr>
      </thead>
      <tbody>
        {props.clients.map((client) => (
          <ClientRow key={client.address} client={client} {...props} />
        ))}
      </tbody>
    </table>
  );
}
