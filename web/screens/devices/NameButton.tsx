import { Button } from '@mantine/core';
import type { ReactNode } from 'react';
import { useSession } from '../../ui/session.ts';
import type { DeviceDraft } from './DeviceDialog.tsx';

interface Props {
  readonly address: string;
  readonly draft: DeviceDraft;
  readonly onEdit: (draft: DeviceDraft) => void;
}

export function NameButton({ address, draft, onEdit }: Props): ReactNode {
  if (!useSession().canEdit) return null;
  const label = draft.isNew ? 'Name it' : 'Edit';
  return (
    <Button size="xs" variant="default" aria-label={`${label}: ${address}`} onClick={() => onEdit(draft)}>
      {label}
    </Button>
  );
}
