import { ActionIcon, Alert, Badge, Button, Group, Modal, Switch, Text, Tooltip } from '@mantine/core';
import { useDisclosure } from '@mantine/hooks';
import { IconAlertTriangle, IconRefresh, IconTrash } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { addList, type ListStatus, markList, removeList, switchList, updateLists } from '../../../shared/api/lists.ts';
import { call } from '../../api/client.ts';
import { useSession } from '../../ui/session.ts';
import { toastDone, toastWithUndo } from '../../ui/toasts.tsx';
import { useChange } from '../../ui/use-change.ts';
import { describeFreshness, describeRules } from './describe.ts';
import { ListMarks } from './ListMarks.tsx';
import { SkippedLines } from './SkippedLines.tsx';

interface Props {
  readonly list: ListStatus;
}

function UpdateButton({ list: { source, name, isOn, isUpdating } }: Props): ReactNode {
  const { canEdit } = useSession();
  const update = useChange(() => call(updateLists, { body: { source } }), {
    onSuccess: ({ lists }) => {
      const updated = lists.find((list) => list.source === source);
      if (updated && !updated.problem && !updated.isUpdating) toastDone(`${updated.name} is up to date.`);
    },
  });
  return (
    <Tooltip label="Update now">
      <ActionIcon
        variant="default"
        size="lg"
        aria-label={`Update ${name}`}
        loading={isUpdating || update.isPending}
        disabled={!canEdit || !isOn}
        onClick={() => update.mutate()}
      >
        <IconRefresh size={18} aria-hidden />
      </ActionIcon>
    </Tooltip>
  );
}

/** A subscription can be taken back with undo. A local file cannot be added from here, so that asks first. */
function RemoveButton({ list: { source, name, isRemote, isOn, isTrusted, blocksTunnels } }: Props): ReactNode {
  const { canEdit } = useSession();
  const [isAsking, dialog] = useDisclosure();
  const putBack = async (): Promise<void> => {
    await call(addList, { body: { source } });
    await call(markList, { body: { source, isTrusted, blocksTunnels } });
    if (!isOn) await call(switchList, { body: { source, isOn } });
  };
  const remove = useChange(() => call(removeList, { query: { source } }), {
    onSuccess: () => (isRemote ? toastWithUndo(`Removed ${name}.`, putBack) : toastDone(`Removed ${name}.`)),
  });
  return (
    <>
      <Tooltip label="Remove">
        <ActionIcon
          variant="default"
          size="lg"
          aria-label={`Remove ${name}`}
          loading={remove.isPending}
          disabled={!canEdit}
          onClick={isRemote ? () => remove.mutate() : dialog.open}
        >
          <IconTrash size={18} aria-hidden />
        </ActionIcon>
      </Tooltip>
      <Modal opened={isAsking} onClose={dialog.close} title={`Remove ${name}?`} withCloseButton={false}>
        <Text size="sm">The file stays on disk. To use it again, you must name it in the main configuration.</Text>
        <Group justify="flex-end" mt="md">
          <Button variant="default" onClick={dialog.close}>
            Keep it
          </Button>
          <Button loading={remove.isPending} onClick={() => remove.mutate()}>
            Remove
          </Button>
        </Group>
      </Modal>
    </>
  );
}

/** The switch for the whole list, and its name. */
export function ListSwitch({ list }: Props): ReactNode {
  const { canEdit } = useSession();
  const { source, name } = list;
  const toggle = useChange((isOn: boolean) => call(switchList, { body: { source, isOn } }));
  const isOn = toggle.isPending ? toggle.variables : list.isOn;
  return (
    <>
      <Switch
        aria-label={`Use ${name}`}
        checked={isOn}
        disabled={!canEdit}
        onChange={(event) => toggle.isPending || toggle.mutate(event.currentTarget.checked)}
      />
      <Group className="lists-name" gap="xs">
        <Text fw={600}>{name}</Text>
        {!isOn && <Badge variant="default">Off</Badge>}
      </Group>
    </>
  );
}

export function ListRow({ list }: Props): ReactNode {
  const { source, name, isRemote, problem, rules } = list;
  return (
    <li className="lists-row">
      <ListSwitch list={list} />
      <Group gap="xs" wrap="nowrap">
        {isRemote && <UpdateButton list={list} />}
        <RemoveButton list={list} />
      </Group>
      <div className="lists-details">
        <Text size="sm">{describeRules(list)}</Text>
        <Text size="xs" c="dimmed">
          {source !== name && source}
        </Text>
        <Text size="xs" c="dimmed">
          {list.isUpdating ? 'Downloading…' : describeFreshness(list, Date.now())}
        </Text>
      </div>
      <ListMarks list={list} />
      <SkippedLines list={list} />
      {problem && (
        <Alert className="lists-details" mt="xs" color={rules ? 'yellow' : 'red'} icon={<IconAlertTriangle />} p="xs">
          {problem} {rules ? 'The last good copy stays in force.' : 'This list blocks nothing for now.'}
        </Alert>
      )}
    </li>
  );
}
