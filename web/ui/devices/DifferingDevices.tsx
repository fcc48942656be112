import { Alert } from '@mantine/core';
import { IconDevices } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { getDevices } from '../../../shared/api/devices.ts';
import { useApi } from '../../api/query.ts';
import { type DeviceAspect, describeAspect } from './describe.ts';

/** Names the devices for which a screen's choice does not hold. */
export function DifferingDevices({ aspect }: { readonly aspect: DeviceAspect }): ReactNode {
  const devices = useApi(getDevices).data?.devices ?? [];
  const differing = devices.flatMap((device) => {
    const own = describeAspect(device, aspect);
    return own === undefined ? [] : `${device.name} (${own})`;
  });
  if (differing.length === 0) return null;
  return (
    <Alert color="gray" icon={<IconDevices />} mb="md" role="note" className="wrapping">
      Some <Link to="/devices">devices</Link> have a choice of their own: {differing.join(', ')}.
    </Alert>
  );
}
