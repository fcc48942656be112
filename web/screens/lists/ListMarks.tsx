import { Button, Group, Modal, Stack, Switch, Text } from '@mantine/core';
import { useDisclosure } from '@mantine/hooks';
import type { ReactNode } from 'react';
import { type ListStatus, markList } from '../../../shared/api/lists.ts';
import type { ListMarks as Marks } from '../../../shared/syntax/subscriptions.ts';
import { call } from '../../api/client.ts';
import { useSession } from '../../ui/session.ts';
import { useChange } from '../../ui/use-change.ts';

interface Props {
  readonly list: ListStatus;
}

function TrustWarning({ list: { source, isRemote } }: Props): ReactNode {
  return (
    <Stack gap="xs">
      <Text size="sm">
        A trusted list can rewrite what sites send you, set their cookies, click on their pages and send you to other
        addresses. That holds for every site that Privet can see into, also those where you are signed in.
      </Text>
      <Text size="sm">
        {isRemote
          ? 'Its authors can change it at any time. Trust it only if you would install their browser extension.'
          : 'Trust it only if you know where each of its rules comes from.'}
      </Text>
      {source.startsWith('http:') && (
        <Text size="sm" className="callout warning" mb={0}>
          This list comes over plain HTTP, so anyone on the way can change it too.
        </Text>
      )}
    </Stack>
  );
}

/** The switches for what a list may do beyond the usual. Trust is given only after a warning. */
export function ListMarks({ list }: Props): ReactNode {
  const { canEdit } = useSession();
  const { source, name } = list;
  const [isAsking, dialog] = useDisclosure();
  const mark = useChange((marks: Partial<Marks>) => call(markList, { body: { source, ...marks } }));
  const { isTrusted, blocksTunnels } = { ...list, ...(mark.isPending && mark.variables) };
  const change = (marks: Partial<Marks>): void => {
    dialog.close();
    mark.mutate(marks);
  };
  return (
    <Group className="lists-details" mt={4} gap="lg">
      <Switch
        size="xs"
        label="Block tunnels"
        aria-label={`Block tunnels with ${name}`}
        checked={blocksTunnels}
        disabled={!canEdit}
        onChange={() => mark.isPending || change({ blocksTunnels: !blocksTunnels })}
      />
      <Switch
        size="xs"
        label="Trust"
        aria-label={`Trust ${name}`}
        checked={isTrusted}
        disabled={!canEdit}
        onChange={() => mark.isPending || (isTrusted ? change({ isTrusted: false }) : dialog.open())}
      />
      <Modal opened={isAsking} onClose={dialog.close} title={`Trust ${name}?`} withCloseButton={false}>
        <TrustWarning list={list} />
        <Group justify="flex-end" mt="md">
          <Button variant="default" onClick={dialog.close}>
            Cancel
          </Button>
          <Button onClick={() => change({ isTrusted: true })}>Trust this list</Button>
        </Group>
      </Modal>
    </Group>
  );
}
