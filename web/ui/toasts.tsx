import { Button, Group } from '@mantine/core';
import { notifications } from '@mantine/notifications';
import { type QuickRule, undoQuickRule } from '../../shared/api/quick-rules.ts';
import { call, messageOf } from '../api/client.ts';
import { refreshAll } from '../api/query.ts';

const READING_MILLISECONDS = 5000;
const DECIDING_MILLISECONDS = 20_000;

/** Only the newest change offers its undo, so that "Undo" never has two meanings. */
let undoableToast: string | undefined;

export function toastDone(message: string): void {
  notifications.show({ message, role: 'status', withBorder: true, autoClose: READING_MILLISECONDS });
}

export function toastError(error: unknown): void {
  notifications.show({ message: messageOf(error), color: 'red', withBorder: true, autoClose: DECIDING_MILLISECONDS });
}

/** Says what was changed, with a button that takes it back and then reads all queries again. */
export function toastWithUndo(message: string, undo: () => Promise<unknown>): void {
  if (undoableToast !== undefined) notifications.hide(undoableToast);
  const takeBack = (): void => {
    notifications.hide(id);
    undo()
      .then(() => toastDone('Undone.'), toastError)
      .then(refreshAll);
  };
  const id = notifications.show({
    role: 'status',
    withBorder: true,
    autoClose: DECIDING_MILLISECONDS,
    message: (
      <Group justify="space-between" wrap="nowrap">
        <span>{message}</span>
        <Button size="xs" variant="light" flex="none" onClick={takeBack}>
          Undo
        </Button>
      </Group>
    ),
  });
  undoableToast = id;
}

/** For a rule that one click has made. */
export function toastQuickRule({ id, message }: QuickRule): void {
  toastWithUndo(message, () => call(undoQuickRule, { query: { id } }));
}
