import { Button, FileButton } from '@mantine/core';
import { IconDownload, IconUpload } from '@tabler/icons-react';
import { useMutation } from '@tanstack/react-query';
import { type ReactNode, useRef } from 'react';
import { type Backup, exportBackup, importBackup } from '../../../shared/api/history.ts';
import { call, urlOf } from '../../api/client.ts';
import { refreshAll } from '../../api/query.ts';
import { useSession } from '../../ui/session.ts';
import { toastError } from '../../ui/toasts.tsx';
import { toastReplaced } from './replaced.ts';

/** The server checks the rest. */
async function readBackup(file: File): Promise<Backup> {
  const backup: Backup | null = await new Response(file).json().catch(() => null);
  if (backup?.format !== 'privet-backup') throw new Error(`${file.name} is not a backup made by Privet.`);
  return backup;
}

export function BackupButtons(): ReactNode {
  const { canEdit } = useSession();
  const forgetFile = useRef<() => void>(null);
  const upload = useMutation({
    mutationFn: async (file: File) => call(importBackup, { body: await readBackup(file) }),
    onSuccess: (replaced) => toastReplaced('Imported', replaced),
    onError: toastError,
    onSettled: () => {
      // Otherwise the same file could not be chosen again.
      forgetFile.current?.();
      return refreshAll();
    },
  });
  return (
    <>
      <Button
        variant="default"
        component="a"
        download
        href={urlOf(exportBackup)}
        leftSection={<IconDownload size={16} aria-hidden />}
      >
        Export backup
      </Button>
      <FileButton
        accept=".json,application/json"
        resetRef={forgetFile}
        onChange={(file) => file && upload.mutate(file)}
      >
        {(props) => (
          <Button
            {...props}
            variant="default"
            disabled={!canEdit}
            loading={upload.isPending}
            leftSection={<IconUpload size={16} aria-hidden />}
          >
            Import backup
          </Button>
        )}
      </FileButton>
    </>
  );
}
