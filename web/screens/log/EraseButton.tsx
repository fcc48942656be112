import { Button, Group, Modal, Stack, Text } from '@mantine/core';
import { useDisclosure } from '@mantine/hooks';
import { IconTrash } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { eraseLog } from '../../../shared/api/request-log.ts';
import { call } from '../../api/client.ts';
import { ErrorState } from '../../ui/states.tsx';
import { toastDone } from '../../ui/toasts.tsx';
import { useChange } from '../../ui/use-change.ts';

export function EraseButton(): ReactNode {
  const [isAsking, { open, close }] = useDisclosure();
  const erase = useChange(() => call(eraseLog), {
    onSuccess: () => {
      toastDone('All requests and counts are erased.');
      close();
    },
    showsError: true,
  });
  return (
    <>
      <Button variant="default" leftSection={<IconTrash size={16} aria-hidden />} onClick={open}>
        Erase…
      </Button>
      <Modal opened={isAsking} onClose={close} title="Erase the log?">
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
