import { Stack } from '@mantine/core';
import type { ReactNode } from 'react';
import { useSearchParams } from 'react-router';
import { getSearches } from '../../../shared/api/find.ts';
import { useApi } from '../../api/query.ts';
import { PageHeading } from '../../ui/PageHeading.tsx';
import { QueryState, ReadOnlyNotice } from '../../ui/states.tsx';
import { SearchPanel } from './SearchPanel.tsx';
import { StartForm } from './StartForm.tsx';

/** The user reloads the page in another tab, and finds this one ready on coming back. */
const REFRESH = { refetchInterval: 1000, refetchIntervalInBackground: true };

export default function FindScreen(): ReactNode {
  const [parameters] = useSearchParams();
  const query = useApi(getSearches, undefined, REFRESH);
  const id = parameters.get('id');
  return (
    <>
      <PageHeading
        title="Find what broke a page"
        description="Privet turns some of its rules off for one site. You reload the page, and say whether it works."
      />
      <ReadOnlyNotice />
      <Stack maw={760}>
        <QueryState query={query}>
          {({ searches }) => {
            const search = searches.find((each) => each.id === id);
            return search ? <SearchPanel search={search} /> : <StartForm running={searches} hasEnded={id !== null} />;
          }}
        </QueryState>
      </Stack>
    </>
  );
}
