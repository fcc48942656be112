import { findUserFile } from '../../../shared/rules/user-file.ts';
import './editor.css';
import { Button, Group, NativeSelect, Text } from '@mantine/core';
import { IconFileOff, IconSearch } from '@tabler/icons-react';
import { type ReactNode, useMemo } from 'react';
import { Link, useNavigate, useSearchParams } from 'react-router';
import { findRuleFile, getRuleFiles, type RuleFile } from '../../../shared/api/editor.ts';
import type { ResponseOf } from '../../../shared/api/endpoint.ts';
import { getPresets } from '../../../shared/api/presets.ts';
import { useApi } from '../../api/query.ts';
import { PageHeading } from '../../ui/PageHeading.tsx';
import { PresetButtons } from '../../ui/PresetButtons.tsx';
import { EmptyState, QueryState, ReadOnlyNotice } from '../../ui/states.tsx';
import { DraftBar } from './draft/DraftBar.tsx';
import { isUnsaved, useDrafts } from './draft/store.ts';
import { useCheck } from './draft/use-check.ts';
import { FileEditor } from './FileEditor.tsx';
import { addressOf, linkTo, type Place, readPlace } from './place.ts';
import { Search } from './Search.tsx';

const WATCH_MILLISECONDS = 2000;
const GROUPS = {
  actions: 'Actions files (later ones win)',
  filter: 'Filter files',
  list: 'Your own blocklist',
  devices: 'Your devices',
} as const;

/** Without a wish, the file for the user's own rules. */
function chooseFile(files: readonly RuleFile[], { f }: Place): RuleFile | undefined {
  if (f !== undefined) return findRuleFile(files, f);
  return findUserFile(files.filter(({ kind }) => kind === 'actions')) ?? files.find(({ kind }) => kind === 'filter');
}

function FilePicker({ files, file }: { readonly files: readonly RuleFile[]; readonly file?: RuleFile }): ReactNode {
  const navigate = useNavigate();
  return (
    <NativeSelect
      aria-label="File"
      value={file ? addressOf(files, file) : ''}
      onChange={(event) => navigate(linkTo({ f: event.currentTarget.value }))}
    >
      {!file && <option value="">Choose a file</option>}
      {Object.entries(GROUPS).map(([kind, label]) => (
        <optgroup key={kind} label={label}>
          {files
            .filter((each) => each.kind === kind)
            .map((each) => (
              <option key={each.path}>{addressOf(files, each)}</option>
            ))}
        </optgroup>
      ))}
    </NativeSelect>
  );
}

function Presets({ file, isWanted }: { readonly file?: RuleFile; readonly isWanted: boolean }): ReactNode {
  const { data } = useApi(getPresets);
  // Newer installations keep the defaults in match-all.action, but links to the buttons still name default.action.
  const isAtHome = file && (data?.defaults?.file === file.path || file.name === 'default.action');
  if (!data?.presets.length || !(isWanted || isAtHome)) return null;
  return (
    <Group className="editor-presets" justify="space-between" gap="xs">
      <Text size="sm">
        The defaults for every site are <strong>{data.inForce ?? 'Custom'}</strong>.
      </Text>
      <PresetButtons size="xs" />
    </Group>
  );
}

function Editor({ files: existing, uncreated, diagnostics: onDisk }: ResponseOf<typeof getRuleFiles>): ReactNode {
  const files = useMemo(() => [...existing, ...uncreated], [existing, uncreated]);
  const [query] = useSearchParams();
  const place = useMemo(() => readPlace(query), [query]);
  const drafts = useDrafts();
  const unsaved = useMemo(() => drafts.filter(isUnsaved), [drafts]);
  const diagnostics = useCheck(unsaved, onDisk);
  const isSearching = place.view === 'search';
  const file = isSearching ? undefined : chooseFile(files, place);
  return (
    <>
      <PageHeading title="Rules" description="Say what Privet does, and on which sites.">
        <FilePicker files={files} file={file} />
        <Button
          component={Link}
          to={linkTo({ view: 'search' })}
          variant="default"
          leftSection={<IconSearch size={16} aria-hidden />}
        >
          Search
        </Button>
      </PageHeading>
      <ReadOnlyNotice />
      <Presets file={file} isWanted={place.f === undefined && !isSearching} />
      {isSearching && <Search files={files} unsaved={unsaved} place={place} />}
      {file && (
        <FileEditor
          key={file.path}
          file={file}
          place={{ ...place, f: place.f && addressOf(files, file) }}
          diagnostics={diagnostics}
        />
      )}
      {!file && !isSearching && (
        <EmptyState
          title={place.f ? `There is no file “${place.f}”` : 'There are no rule files'}
          icon={<IconFileOff />}
        >
          The editor opens the files that the main configuration names with <code>actionsfile</code> or{' '}
          <code>filterfile</code>, <code>user.list</code> and <code>user.devices</code>.
        </EmptyState>
      )}
      {unsaved.length > 0 && <DraftBar unsaved={unsaved} files={files} />}
    </>
  );
}

export default function EditorScreen(): ReactNode {
  const files = useApi(getRuleFiles, undefined, { refetchInterval: WATCH_MILLISECONDS });
  return <QueryState query={files}>{(data) => <Editor {...data} />}</QueryState>;
}
