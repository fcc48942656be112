import { SimpleGrid, Stack } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { getInspection } from '../../../shared/api/https.ts';
import { useApi } from '../../api/query.ts';
import { PageHeading } from '../../ui/PageHeading.tsx';
import { Panel } from '../../ui/Panel.tsx';
import { QueryState, ReadOnlyNotice } from '../../ui/states.tsx';
import { Authority } from './Authority.tsx';
import { Exemptions, Switch } from './Scope.tsx';
import { TrustTest, testTrust } from './TrustTest.tsx';
import './https.css';

function TradeOff(): ReactNode {
  return (
    <SimpleGrid cols={{ base: 1, sm: 2 }}>
      <Panel title="What you gain">
        <ul className="https-points">
          <li>Rules and lists can block single ads on a site, not only whole hosts.</li>
          <li>Filters, cookie rules and element hiding work on HTTPS pages.</li>
          <li>A blocked site shows why, instead of a browser error.</li>
        </ul>
      </Panel>
      <Panel title="What you give up">
        <ul className="https-points">
          <li>Privet sees everything, passwords included, and checks sites’ certificates in your browser’s place.</li>
          <li>Whoever steals its key can pose as any site to the devices that trust it.</li>
          <li>Apps that pin their certificates stop working until they are exempt.</li>
        </ul>
      </Panel>
    </SimpleGrid>
  );
}

export default function HttpsScreen(): ReactNode {
  const inspection = useApi(getInspection);
  const test = useMutation({ mutationFn: testTrust });
  return (
    <>
      <PageHeading
        title="HTTPS inspection"
        description="Let Privet look inside encrypted traffic, so that all rules apply to it."
      />
      <ReadOnlyNotice />
      <QueryState query={inspection}>
        {(data) => (
          <Stack>
            <TradeOff />
            <Authority {...data} />
            <TrustTest test={test} hasAuthority={data.authority !== undefined} />
            <Switch {...data} isUntrusted={test.data === 'untrusted'} />
            <Exemptions {...data} />
          </Stack>
        )}
      </QueryState>
    </>
  );
}
