import { Button, Group, Modal, Text } from '@mantine/core';
import { useMediaQuery } from '@mantine/hooks';
import { type FormEvent, type ReactNode, useEffect, useState } from 'react';
import { EditError } from '../../../shared/syntax/edit/raw-lines.ts';

interface Props {
  readonly title: string;
  readonly size?: number;
  readonly onClose: () => void;
  readonly children: ReactNode;
}

/** Open for as long as it is rendered. A click beside it does not close it, since that would lose what was typed. */
export function Dialog({ title, size = 760, onClose, children }: Props): ReactNode {
  const isNarrow = useMediaQuery('(max-width: 600px)', false, { getInitialValueInEffect: false });
  const [opener] = useState(document.activeElement);
  useEffect(
    () => () => {
      if (opener instanceof HTMLElement) opener.focus({ preventScroll: true });
    },
    [opener],
  );
  return (
    <Modal
      opened
      title={title}
      size={size}
      fullScreen={isNarrow}
      closeOnClickOutside={false}
      onClose={onClose}
      classNames={{ body: 'editor-dialog-body' }}
    >
      {children}
    </Modal>
  );
}

export function DialogButtons({ above, children }: { above?: ReactNode; children: ReactNode }): ReactNode {
  return (
    <div className="editor-dialog-foot">
      {above}
      <Group justify="flex-end" gap="xs">
        {children}
      </Group>
    </div>
  );
}

interface FormProps extends Props {
  readonly submitLabel: string;
  /** Throws EditError to say why the dialog stays open. */
  readonly onSubmit: () => void;
  /** Stays in sight above the buttons. */
  readonly summary?: ReactNode;
}

export function FormDialog({ submitLabel, onSubmit, summary, children, ...dialog }: FormProps): ReactNode {
  const [refusal, setRefusal] = useState<string>();
  const submit = (event: FormEvent): void => {
    event.preventDefault();
    try {
      onSubmit();
    } catch (error) {
      if (!(error instanceof EditError)) throw error;
      setRefusal(error.message);
    }
  };
  const above = (
    <>
      {summary}
      {refusal && (
        <Text role="alert" size="sm" c="var(--danger)">
          {refusal}
        </Text>
      )}
    </>
  );
  return (
    <Dialog {...dialog}>
      <form onSubmit={submit} onChange={() => setRefusal(undefined)}>
        {children}
        <DialogButtons above={above}>
          <Button variant="default" onClick={dialog.onClose}>
            Cancel
          </Button>
          <Button type="submit">{submitLabel}</Button>
        </DialogButtons>
      </form>
    </Dialog>
  );
}
