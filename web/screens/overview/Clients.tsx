import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { counted, formatCount } from '../../../shared/text/words.ts';
import { useDevices } from '../../ui/devices/use-devices.ts';
import { Panel } from '../../ui/Panel.tsx';

const SHOWN = 5;

/** Left out while there is only one client, without a name. */
export function Clients(): ReactNode {
  const clients = useDevices().data?.clients ?? [];
  if (clients.length < 2 && clients[0]?.device === undefined) return null;
  return (
    <Panel title="Busiest clients of the last day" aside={<Link to="/devices">All devices</Link>}>
      <ol className="overview-ranking">
        {clients.slice(0, SHOWN).map(({ address, device, requests, blocked }) => (
          <li key={address}>
            <Link to={`/log?${new URLSearchParams({ client: address })}`} title={counted(requests, 'request')}>
              <span className="share" style={{ width: `${(100 * requests) / (clients[0]?.requests ?? requests)}%` }} />
              <span className="name">
                {device ?? address} <small>{device && address}</small>
              </span>
              <small>{formatCount(blocked)} blocked of</small>
              <span className="count">{formatCount(requests)}</span>
            </Link>
          </li>
        ))}
      </ol>
    </Panel>
  );
}
