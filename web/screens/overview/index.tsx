import { Button, Stack, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { Link, Navigate, useSearchParams } from 'react-router';
import { guideUrl } from '../../../shared/api/navigation.ts';
import { errorsIn } from '../../../shared/syntax/diagnostics.ts';
import { Diagnostics } from '../../ui/Diagnostics.tsx';
import { PageHeading } from '../../ui/PageHeading.tsx';
import { Panel } from '../../ui/Panel.tsx';
import { type Facts, useFacts } from '../../ui/protection/facts.ts';
import { StorageTrouble } from '../../ui/StorageTrouble.tsx';
import { ErrorState, QueryState, ReadOnlyNotice } from '../../ui/states.tsx';
import { CheckFindings } from './CheckFindings.tsx';
import { Clients } from './Clients.tsx';
import { FilteringCard } from './FilteringCard.tsx';
import { NextStep } from './NextStep.tsx';
import { TemporaryRules } from './TemporaryRules.tsx';
import { Traffic } from './Traffic.tsx';
import { UpgradeOffer } from './UpgradeOffer.tsx';
import './overview.css';

function Parts({ facts }: { readonly facts: Facts }): ReactNode {
  const { diagnostics } = facts.overview;
  const errors = errorsIn(diagnostics);
  const warnings = diagnostics.filter(({ severity }) => severity !== 'error');
  return (
    <Stack>
      {errors.length > 0 && (
        <Panel title="Errors in the files" aside={<Link to="/history">Restore an earlier version</Link>}>
          <Text size="sm">The files were not loaded. The last good rules stay in force until these are mended.</Text>
          <Diagnostics diagnostics={errors} />
        </Panel>
      )}
      <NextStep facts={facts} />
      <FilteringCard facts={facts} />
      <UpgradeOffer />
      <TemporaryRules />
      <Traffic />
      <Clients />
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
  const query = useFacts();
  const [parameters] = useSearchParams();
  if (parameters.has('setup')) return <Navigate to={guideUrl()} replace />;
  return (
    <>
      <PageHeading title="Overview">
        <Button variant="default" size="xs" component={Link} to={guideUrl()}>
          Set-up guide
        </Button>
      </PageHeading>
      <ReadOnlyNotice />
      <StorageTrouble />
      <Stack>
        {query.isRefetchError && <ErrorState error={query.error} title="This is not up to date" />}
        <QueryState query={query}>{(facts) => <Parts facts={facts} />}</QueryState>
      </Stack>
    </>
  );
}
