import { Button, Group, SegmentedControl } from '@mantine/core';
import { IconChevronDown, IconChevronRight } from '@tabler/icons-react';
import { type ReactNode, useState } from 'react';
import { getDiff, restoreVersions, type Version } from '../../../shared/api/history.ts';
import { fileName } from '../../../shared/text/file-name.ts';
import { formatCount } from '../../../shared/text/words.ts';
import { call } from '../../api/client.ts';
import { useApi } from '../../api/query.ts';
import { DiffView } from '../../ui/DiffView.tsx';
import { formatMoment } from '../../ui/format.ts';
import { SourceLink } from '../../ui/SourceLink.tsx';
import { useSession } from '../../ui/session.ts';
import { QueryState } from '../../ui/states.tsx';
import { useChange } from '../../ui/use-change.ts';
import { toastReplaced } from './replaced.ts';

const ORIGINS: Record<Version['origin'], string> = {
  first: 'As Privet first saw it',
  saved: 'Saved',
  'by-hand': 'Changed by hand',
  'while-stopped': 'Changed while Privet was stopped',
  rejected: 'Changed by hand',
};
const COMPARISONS = [
  { value: 'previous', label: 'What it changed' },
  { value: 'current', label: 'What restoring changes' },
] as const;

function Changes({ version }: { readonly version: Version }): ReactNode {
  const [chosen, choose] = useState<'previous' | 'current'>('previous');
  const against = version.isCurrent ? 'previous' : chosen;
  const query = useApi(getDiff, { id: version.id, against });
  return (
    <div className="history-changes">
      {version.origin === 'rejected' && <p className="callout error">{version.note}</p>}
      <Group justify="space-between" gap="xs" mb="xs" fz="sm">
        {!version.isCurrent && (
          <SegmentedControl size="xs" aria-label="Compare" data={[...COMPARISONS]} value={against} onChange={choose} />
        )}
        <SourceLink file={version.path} line={0} />
      </Group>
      <QueryState query={query}>{(diff) => <DiffView diff={diff} />}</QueryState>
    </div>
  );
}

function RestoreButton({ version }: { readonly version: Version }): ReactNode {
  const restore = useChange(() => call(restoreVersions, { body: { ids: [version.id] } }), {
    onSuccess: (replaced) => toastReplaced(`Restored version ${version.id} of`, replaced),
  });
  return (
    <Button size="xs" variant="default" loading={restore.isPending} onClick={() => restore.mutate()}>
      Restore
    </Button>
  );
}

function Standing({ version }: { readonly version: Version }): ReactNode {
  const { canEdit } = useSession();
  if (version.origin === 'rejected') return <span className="badge error">Rejected</span>;
  if (version.isCurrent) return <span className="badge good">Current</span>;
  return canEdit && <RestoreButton version={version} />;
}

interface Props {
  readonly version: Version;
  readonly isOpen: boolean;
  readonly onToggle: () => void;
}

export function VersionRow({ version, isOpen, onToggle }: Props): ReactNode {
  const { id, path, time, origin, note, added, removed } = version;
  const Chevron = isOpen ? IconChevronDown : IconChevronRight;
  return (
    <li>
      <div className="history-row">
        <button type="button" className="history-summary" aria-expanded={isOpen} onClick={onToggle}>
          <Chevron size={16} aria-hidden />
          <span>
            <strong>{origin === 'saved' ? note : ORIGINS[origin]}</strong>{' '}
            <small>
              {fileName(path)} · version {id} · {formatMoment(time)}
              {added > 0 && <span className="added"> +{formatCount(added)}</span>}
              {removed > 0 && <span className="removed"> −{formatCount(removed)}</span>}
            </small>
          </span>
        </button>
        <Standing version={version} />
      </div>
      {isOpen && <Changes version={version} />}
    </li>
  );
}
