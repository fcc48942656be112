import { Text } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { type Arrival, getArrivals } from '../../../../shared/api/devices.ts';
import { useApi } from '../../../api/query.ts';
import { useDevices } from '../../../ui/devices/use-devices.ts';
import { DeviceDialog, type DeviceDraft } from '../DeviceDialog.tsx';
import { draftForClient } from '../drafts.ts';
import { NameButton } from '../NameButton.tsx';

const REFRESH_MILLISECONDS = 1000;

function Progress({ usesProxy, trustsAuthority, isInspected }: Arrival): ReactNode {
  if (!usesProxy) return <small>It reaches Privet. Now set its proxy, and tap “Check again” on it.</small>;
  if (trustsAuthority && isInspected) return <small>It trusts the certificate, and its HTTPS is inspected.</small>;
  if (trustsAuthority) return <small>It trusts the certificate, so you can turn inspection on for it.</small>;
  if (!isInspected) return <small>Its HTTPS passes unread, and whole hosts are blocked.</small>;
  return <small>Its HTTPS fails until it trusts the certificate, or you turn inspection off for it.</small>;
}

function works({ usesProxy, trustsAuthority, isInspected }: Arrival): boolean {
  return usesProxy && (trustsAuthority || !isInspected);
}

/** The phones that opened the page, as they go through its steps. */
export function Arrivals(): ReactNode {
  const arrivals = useApi(getArrivals, undefined, { refetchInterval: REFRESH_MILLISECONDS }).data?.arrivals ?? [];
  const devices = useDevices().data?.devices ?? [];
  const [draft, setDraft] = useState<DeviceDraft>();
  return (
    <>
      <div aria-live="polite">
        {arrivals.length === 0 && (
          <Text c="dimmed">
            Waiting for a phone to open the page. If it cannot, see that this machine’s firewall lets it in.
          </Text>
        )}
        <ul className="devices-rows">
          {arrivals.map((arrival) => (
            <li key={arrival.address}>
              <div className="devices-text">
                <strong>{arrival.device ?? arrival.system ?? 'A device'}</strong>{' '}
                <span className="dim">{arrival.address}</span>{' '}
                {works(arrival) ? <span className="badge good">Works</span> : <span className="badge">Not yet</span>}
                <Progress {...arrival} />
              </div>
              <NameButton address={arrival.address} draft={draftForClient(arrival, devices)} onEdit={setDraft} />
            </li>
          ))}
        </ul>
      </div>
      <DeviceDialog draft={draft} onClose={() => setDraft(undefined)} />
    </>
  );
}
