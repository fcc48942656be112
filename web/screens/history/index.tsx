import { fileName } from '../../../shared/text/file-name.ts';
import { StorageTrouble } from '../../ui/StorageTrouble.tsx';
import './history.css';
import { Button, Card, Center, NativeSelect } from '@mantine/core';
import { IconHistory } from '@tabler/icons-react';
import { keepPreviousData } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { useSearchParams } from 'react-router';
import { getVersions, type Version } from '../../../shared/api/history.ts';
import { useApi } from '../../api/query.ts';
import { PageHeading } from '../../ui/PageHeading.tsx';
import { useSession } from '../../ui/session.ts';
import { EmptyState, QueryState, ReadOnlyNotice } from '../../ui/states.tsx';
import { BackupButtons } from './BackupButtons.tsx';
import { VersionRow } from './VersionRow.tsx';

const PAGE_SIZE = 50;

export default function HistoryScreen(): ReactNode {
  const [parameters, setParameters] = useSearchParams();
  const file = parameters.get('f') || undefined;
  const openId = Number(parameters.get('version'));
  const [limit, setLimit] = useState(PAGE_SIZE);
  const query = useApi(getVersions, { file, limit }, { refetchInterval: 3000, placeholderData: keepPreviousData });
  const ruleFiles = useSession().files.filter(({ kind }) => kind !== 'config');
  const names = new Set(ruleFiles.map(({ path }) => fileName(path)));

  const show = (name: string | undefined, id?: number): void =>
    setParameters({ ...(name && { f: name }), ...(id && { version: String(id) }) }, { replace: true });
  const toRow = (version: Version): ReactNode => {
    const isOpen = version.id === openId;
    const toggle = (): void => show(file, isOpen ? undefined : version.id);
    return <VersionRow key={version.id} version={version} isOpen={isOpen} onToggle={toggle} />;
  };
  return (
    <>
      <PageHeading title="History" description="Every version of your rule files, also those changed by hand.">
        <BackupButtons />
      </PageHeading>
      <ReadOnlyNotice />
      <StorageTrouble />
      <NativeSelect
        aria-label="File"
        mb="md"
        maw={280}
        data={[{ value: '', label: 'All files' }, ...names]}
        value={file ?? ''}
        onChange={(event) => show(event.currentTarget.value)}
      />
      <QueryState query={query}>
        {({ versions }) => (
          <Card padding={0}>
            {versions.length === 0 ? (
              <EmptyState title="No versions" icon={<IconHistory />}>
                Privet keeps one each time a file that the configuration names changes.
              </EmptyState>
            ) : (
              <ol className="history-list" aria-label="Versions">
                {versions.map(toRow)}
              </ol>
            )}
          </Card>
        )}
      </QueryState>
      {query.data?.hasMore && (
        <Center mt="md">
          <Button variant="default" onClick={() => setLimit(limit + PAGE_SIZE)}>
            Show older
          </Button>
        </Center>
      )}
    </>
  );
}
