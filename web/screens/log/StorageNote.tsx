import { Button, Group, Modal, Stack, Text } from '@mantine/core';
import { useDisclosure } from '@mantine/hooks';
import { IconTrash } from '@tabler/icons-react';
import { useMutation } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { eraseLog, getStorage, type Storage } from '../../../shared/api/request-log.ts';
import { counted } from '../../../shared/text/words.ts';
import { call } from '../../api/client.ts';
import { refreshAll, useApi } from '../../api/query.ts';
import { ErrorState } from '../../ui/states.tsx';
import { toastDone } from '../../ui/toasts.tsx';

const STORED: Record<Storage['mode'], string> = {
  none: 'Only counts are',
  blocked: 'Only counts and blocked requests are',
  all: 'All requests are',
};

/** What reaches the disk, as a sentence. */
export function StorageNote(): ReactNode {
  const { data } = useApi(getStorage);
  return data && `${STORED[data.mode]} kept on disk, for ${counted(data.retentionDays, 'day')}.`;
}

/** Shown where the database is out of use, or was replaced. */
export function StorageTrouble(): ReactNode {
  const { data } = useApi(getStorage, undefined, { refetchInterval: 5000 });
  return (
    <>
      {data?.problem && (
        <p className="callout warning" role="status">
          <strong>Counts and history are not being saved.</strong> {data.problem} Filtering is not affected.
        </p>
      )}
      {data?.setAside.map((path) => (
        <p key={path} className="callout notice">
          A damaged database was set aside as <code>{path}</code>. It may hold old requests; delete it when you have no
          use for it.
        </p>
      ))}
    </>
  );
}

export function EraseButton(): ReactNode {
  const [isAsking, { open, close }] = useDisclosure();
  const erase = useMutation({
    mutationFn: () => call(eraseLog),
    onSuccess: () => {
      toastDone('All requests and counts are erased.');
      close();
    },
    onSettled: refreshAll,
  });
  return (
    <>
      <Button variant="default" leftSection={<IconTrash size={16} aria-hidden />} onClick={open}>
        Erase…
      </Button>
      <Modal opened={isAsking} onClose={close} title="Erase the log?" classNames={{ title: 'log-title' }}>
        <Stack>
          <Text size="sm">
            This erases every request and count, in memory and on disk, and cannot be undone. Your rules and their
            history stay.
          </Text>
          {erase.error && <ErrorState error={erase.error} title="The disk was not erased" />}
          <Group justify="flex-end" gap="xs">
            <Button variant="default" onClick={close}>
              Cancel
            </Button>
            <Button color="red" loading={erase.isPending} onClick={() => erase.mutate()}>
              Erase everything
            </Button>
          </Group>
        </Stack>
      </Modal>
    </>
  );
}
