import { Alert, Code, SimpleGrid, Stack } from '@mantine/core';
import { IconLock } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { getSettings } from '../../../shared/api/settings.ts';
import { useApi } from '../../api/query.ts';
import { PageHeading } from '../../ui/PageHeading.tsx';
import { QueryState } from '../../ui/states.tsx';
import { NetworkPanel, PasswordPanel } from './Access.tsx';
import { LogPanel, TimeLimitsPanel } from './OptionPanels.tsx';
import { RecentChanges } from './RecentChanges.tsx';
import { Routes } from './Routes.tsx';
import './settings.css';

/** The file can be changed by hand while the screen is open, as it must be to turn editing on. */
const REFRESH_MILLISECONDS = 3000;

function LineToAdd({ path }: { readonly path: string }): ReactNode {
  return (
    <Alert color="blue" icon={<IconLock />} role="note" title="The settings are read-only">
      To change them here, add this line to <code>{path}</code>. It holds at once.
      <Code className="copyable" mt="xs">
        enable-edit-settings 1
      </Code>
    </Alert>
  );
}

export default function SettingsScreen(): ReactNode {
  const settings = useApi(getSettings, undefined, { refetchInterval: REFRESH_MILLISECONDS });
  return (
    <>
      <PageHeading title="Settings" description="Who may use Privet, how it reaches sites, and what it keeps." />
      <QueryState query={settings}>
        {(data) => (
          <Stack>
            {!data.canEdit && <LineToAdd path={data.path} />}
            <NetworkPanel {...data} />
            <PasswordPanel {...data} />
            <Routes {...data} />
            <SimpleGrid cols={{ base: 1, md: 2 }}>
              <LogPanel {...data} />
              <TimeLimitsPanel {...data} />
            </SimpleGrid>
            <RecentChanges {...data} />
          </Stack>
        )}
      </QueryState>
    </>
  );
}
