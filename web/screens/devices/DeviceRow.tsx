import { Button, Menu } from '@mantine/core';
import type { ReactNode } from 'react';
import { pauseDevice, removeDevice, type ShownDevice } from '../../../shared/api/devices.ts';
import type { BodyOf } from '../../../shared/api/endpoint.ts';
import { capitalised } from '../../../shared/text/words.ts';
import { call } from '../../api/client.ts';
import { describeOwnSettings, describePause } from '../../ui/devices/describe.ts';
import { useSession } from '../../ui/session.ts';
import { useDeviceChange } from './use-device-change.ts';

type Pause = BodyOf<typeof pauseDevice>;

const PAUSES: readonly [label: string, pause: Pause][] = [
  ['For 5 minutes', { isPaused: true, seconds: 300 }],
  ['For an hour', { isPaused: true, seconds: 3600 }],
  ['Until I resume it', { isPaused: true }],
];

interface Props {
  readonly device: ShownDevice;
  readonly onEdit: () => void;
}

/** One button serves for both, so that it keeps the focus. */
function PauseButton({ name, isPaused }: ShownDevice): ReactNode {
  const change = useDeviceChange((body: Pause) => call(pauseDevice, { query: { name }, body }));
  const verb = isPaused ? 'Resume' : 'Pause';
  return (
    <Menu opened={isPaused ? false : undefined} withInitialFocusPlaceholder={false}>
      <Menu.Target>
        <Button
          size="xs"
          variant={isPaused ? 'filled' : 'default'}
          aria-label={`${verb} filtering for ${name}`}
          onClick={() => isPaused && change.mutate({ isPaused: false })}
        >
          {verb}
        </Button>
      </Menu.Target>
      <Menu.Dropdown>
        {PAUSES.map(([label, pause]) => (
          <Menu.Item key={label} onClick={() => change.mutate(pause)}>
            {label}
          </Menu.Item>
        ))}
      </Menu.Dropdown>
    </Menu>
  );
}

function describeSettings(device: ShownDevice): string {
  const own = describeOwnSettings(device);
  const rest = `as for ${device.within ?? 'everyone'}`;
  if (own.length === 0) return capitalised(rest);
  const hasAll = device.preset && device.lists && device.isInspected !== undefined;
  return capitalised(own.join(', ') + (hasAll ? '' : `; the rest ${rest}`));
}

export function DeviceRow({ device, onEdit }: Props): ReactNode {
  const { canEdit } = useSession();
  const { name, addresses, isPaused } = device;
  const remove = useDeviceChange(() => call(removeDevice, { query: { name } }));
  return (
    <li>
      <div className="devices-text">
        <strong>{name}</strong> <span className="dim">{addresses.join(', ')}</span>{' '}
        {isPaused && <span className="badge warning">{describePause(device)}</span>}
        <small>{describeSettings(device)}</small>
      </div>
      {canEdit && (
        <div className="devices-buttons">
          <PauseButton {...device} />
          <Button size="xs" variant="default" aria-label={`Edit ${name}`} onClick={onEdit}>
            Edit
          </Button>
          <Button
            size="xs"
            variant="default"
            aria-label={`Remove ${name}`}
            loading={remove.isPending}
            onClick={() => remove.mutate()}
          >
            Remove
          </Button>
        </div>
      )}
    </li>
  );
}
