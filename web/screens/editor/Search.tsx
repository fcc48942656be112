import { Highlight, Stack, Text, TextInput } from '@mantine/core';
import { useDebouncedCallback } from '@mantine/hooks';
import { IconSearch } from '@tabler/icons-react';
import { type ReactNode, useMemo } from 'react';
import { Link, useNavigate } from 'react-router';
import { type RuleFile, searchFiles } from '../../../shared/api/editor.ts';
import { runSteps } from '../../../shared/steps.ts';
import { searchLines } from '../../../shared/syntax/edit/search.ts';
import { counted } from '../../../shared/text/words.ts';
import { useApi } from '../../api/query.ts';
import { Panel } from '../../ui/Panel.tsx';
import { EmptyState, QueryState } from '../../ui/states.tsx';
import type { Draft } from './draft/store.ts';
import { addressOf, linkTo, type Place } from './place.ts';

interface Props {
  readonly files: readonly RuleFile[];
  readonly unsaved: readonly Draft[];
}

const PAUSE_MILLISECONDS = 250;

function Results({ files, unsaved, q }: Props & { readonly q: string }): ReactNode {
  const onDisk = useApi(searchFiles, { q }, { gcTime: 0 });
  const inDrafts = useMemo(
    () => unsaved.map(({ path, text }) => ({ path, ...runSteps(searchLines(text, q)) })),
    [unsaved, q],
  );
  return (
    <QueryState query={onDisk}>
      {(results) => {
        const found = files.flatMap((file) => {
          const matches = [...inDrafts, ...results].find(({ path }) => path === file.path);
          return matches?.total ? [{ ...matches, f: addressOf(files, file) }] : [];
        });
        if (found.length === 0) return <EmptyState title={`No line holds “${q}”`} icon={<IconSearch />} />;
        return found.map(({ f, total, hits }) => (
          <Panel key={f} title={f} aside={<span className="dim">{counted(total, 'line')}</span>}>
            {hits.map(({ line, excerpt }) => (
              <Link key={line} className="search-hit" to={linkTo({ f, line })}>
                <span className="line-number">{line}</span>
                <Highlight component="code" highlight={q} inherit>
                  {excerpt}
                </Highlight>
              </Link>
            ))}
            {total > hits.length && (
              <Text size="sm" c="dimmed" mt="xs">
                These are the first {hits.length}. Type more to narrow the search.
              </Text>
            )}
          </Panel>
        ));
      }}
    </QueryState>
  );
}

export function Search({ place: { q = '' }, ...props }: Props & { readonly place: Place }): ReactNode {
  const navigate = useNavigate();
  const search = useDebouncedCallback(
    (typed: string) => navigate(linkTo({ view: 'search', q: typed.trim() }), { replace: true }),
    PAUSE_MILLISECONDS,
  );
  return (
    <Stack>
      <TextInput
        type="search"
        aria-label="Search all files"
        placeholder="A site, an action, a filter or any other text"
        leftSection={<IconSearch size={16} aria-hidden />}
        maxLength={500}
        autoFocus
        defaultValue={q}
        onChange={(event) => search(event.currentTarget.value)}
      />
      {q === '' ? (
        <EmptyState title="Search all rule files" icon={<IconSearch />}>
          This finds text, also in your unsaved changes. To see which rules apply to an address,{' '}
          <a href="/show-url-info">trace it</a>.
        </EmptyState>
      ) : (
        <Results {...props} q={q} />
      )}
    </Stack>
  );
}
