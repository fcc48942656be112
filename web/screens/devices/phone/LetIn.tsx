import { Button, Modal, Stack, Text } from '@mantine/core';
import { useDisclosure } from '@mantine/hooks';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import type { ShownSettings } from '../../../../shared/api/settings.ts';
import { SharingForm } from '../../../ui/settings/SharingForm.tsx';

export function LetIn({ network, hasPassword, canEdit }: ShownSettings): ReactNode {
  const [isOpen, { open, close }] = useDisclosure();
  return (
    <Stack align="start" gap="sm">
      <Text>Only this machine can use Privet so far. The QR code appears once other devices may.</Text>
      {canEdit ? (
        <Button onClick={open}>Let other devices use Privet</Button>
      ) : (
        <Link to="/settings">The settings are read-only. See how to change that</Link>
      )}
      <Modal opened={isOpen} onClose={close} title="Let other devices use Privet" size="34rem">
        <SharingForm network={network} hasPassword={hasPassword} onDone={close} />
      </Modal>
    </Stack>
  );
}
