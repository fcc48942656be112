import '../devices.css';
import { Button, Stack } from '@mantine/core';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { getInspection } from '../../../../shared/api/https.ts';
import { getSettings, type ShownSettings } from '../../../../shared/api/settings.ts';
import { formatEndpoint } from '../../../../shared/syntax/route.ts';
import { useApi } from '../../../api/query.ts';
import { PageHeading } from '../../../ui/PageHeading.tsx';
import { Panel } from '../../../ui/Panel.tsx';
import { useSession } from '../../../ui/session.ts';
import { addressesToType } from '../../../ui/settings/addresses.ts';
import { QueryState } from '../../../ui/states.tsx';
import { Arrivals } from './Arrivals.tsx';
import { Certificate } from './Certificate.tsx';
import { Connect } from './Connect.tsx';
import { LetIn } from './LetIn.tsx';

function WayIn(settings: ShownSettings): ReactNode {
  const { isRemote, proxy } = useSession();
  // What works for this client surely does, also behind a balancer or a container's port.
  const proven = isRemote ? [formatEndpoint(proxy)] : [];
  const listening = settings.network.isShared ? addressesToType(settings.network) : [];
  const addresses = [...new Set([...proven, ...listening])];
  return addresses.length > 0 ? <Connect addresses={addresses} /> : <LetIn {...settings} />;
}

export default function AddPhoneScreen(): ReactNode {
  const settings = useApi(getSettings);
  const inspection = useApi(getInspection);
  return (
    <>
      <PageHeading title="Add a phone" description="Or a tablet, or any device with a browser.">
        <Button component={Link} to="/devices" variant="default">
          All devices
        </Button>
      </PageHeading>
      <Stack>
        <Panel title="1. Connect it">
          <QueryState query={settings}>{(data) => <WayIn {...data} />}</QueryState>
        </Panel>
        <Panel title="2. Trust the certificate">
          <QueryState query={inspection}>{(data) => <Certificate {...data} />}</QueryState>
        </Panel>
        <Panel title="3. Check that it works">
          <Arrivals />
        </Panel>
      </Stack>
    </>
  );
}
