import { StorageTrouble } from '../../ui/StorageTrouble.tsx';
import './overview.css';
import { Button, Stack, Text } from '@mantine/core';
import { useLocalStorage } from '@mantine/hooks';
import { type ReactNode, useState } from 'react';
import { Link, useSearchParams } from 'react-router';
import type { ResponseOf } from '../../../shared/api/endpoint.ts';
import { getOverview } from '../../../shared/api/overview.ts';
import { useApi } from '../../api/query.ts';
import { Diagnostics } from '../../ui/Diagnostics.tsx';
import { PageHeading } from '../../ui/PageHeading.tsx';
import { Panel } from '../../ui/Panel.tsx';
import { ErrorState, QueryState, ReadOnlyNotice } from '../../ui/states.tsx';
import { CheckFindings } from './CheckFindings.tsx';
import { FilteringCard } from './FilteringCard.tsx';
import { SetupGuide } from './SetupGuide.tsx';
import { TemporaryRules } from './TemporaryRules.tsx';
import { Traffic } from './Traffic.tsx';
import { UpgradeOffer } from './UpgradeOffer.tsx';

type Overview = ResponseOf<typeof getOverview>;

/** Opens by itself for a browser that does not use the proxy, and stays open to say when it does. */
function Guide({ usesProxy }: Pick<Overview, 'usesProxy'>): ReactNode {
  const [parameters, setParameters] = useSearchParams();
  const [wasClosed, setWasClosed] = useLocalStorage({
    key: 'setup-guide-closed',
    getInitialValueInEffect: false,
    defaultValue: false,
  });
  const [wasNeeded] = useState(!usesProxy);
  if (!parameters.has('setup') && (wasClosed || !wasNeeded)) return null;
  const close = (): void => {
    setWasClosed(true);
    setParameters({}, { replace: true });
  };
  return <SetupGuide usesProxy={usesProxy} onClose={close} />;
}

function Parts({ overview: { filtering, diagnostics, usesProxy } }: { readonly overview: Overview }): ReactNode {
  const errors = diagnostics.filter(({ severity }) => severity === 'error');
  const warnings = diagnostics.filter(({ severity }) => severity !== 'error');
  return (
    <Stack>
      {errors.length > 0 && (
        <Panel title="Errors in the files" aside={<Link to="/history">Restore an earlier version</Link>}>
          <Text size="sm">The files were not loaded. The last good rules stay in force until these are mended.</Text>
          <Diagnostics diagnostics={errors} />
        </Panel>
      )}
      <Guide usesProxy={usesProxy} />
      <FilteringCard filtering={filtering} />
      <UpgradeOffer />
      <TemporaryRules />
      <Traffic />
      {warnings.length > 0 && (
        <Panel title="Warnings about the files">
          <Diagnostics diagnostics={warnings} />
        </Panel>
      )}
      <CheckFindings />
    </Stack>
  );
}

export default function OverviewScreen(): ReactNode {
  const query = useApi(getOverview, undefined, { refetchInterval: 2000 });
  return (
    <>
      <PageHeading title="Overview">
        <Button variant="default" size="xs" component={Link} to="/?setup">
          Set-up guide
        </Button>
      </PageHeading>
      <ReadOnlyNotice />
      <StorageTrouble />
      <Stack>
        {query.isRefetchError && <ErrorState error={query.error} title="This is not up to date" />}
        <QueryState query={query}>{(overview) => <Parts overview={overview} />}</QueryState>
      </Stack>
    </>
  );
}
