import './settings-form.css';
import { Button, Stack } from '@mantine/core';
import type { UseMutationResult } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { messageOf } from '../../api/client.ts';

interface Props {
  readonly save: Pick<UseMutationResult<unknown, Error, void>, 'mutate' | 'isPending' | 'error'>;
  readonly children: ReactNode;
  /** The one of type "submit" saves. */
  readonly buttons: ReactNode;
}

/** Fields, then why they were refused, then the buttons. What was typed stays until it is accepted. */
export function SettingsForm({ save, children, buttons }: Props): ReactNode {
  return (
    <form
      onSubmit={(event) => {
        event.preventDefault();
        if (!save.isPending) save.mutate();
      }}
    >
      <Stack gap="sm">
        {children}
        {save.error && (
          <p className="callout error settings-note" role="alert">
            {messageOf(save.error)}
          </p>
        )}
        <div className="settings-buttons">{buttons}</div>
      </Stack>
    </form>
  );
}

interface DialogProps extends Omit<Props, 'buttons'> {
  readonly saveLabel: string;
  readonly onCancel: () => void;
}

/** The same in a dialog, which can also be left without saving. */
export function SettingsDialogForm({ save, saveLabel, onCancel, children }: DialogProps): ReactNode {
  const buttons = (
    <>
      <Button type="submit" loading={save.isPending}>
        {saveLabel}
      </Button>
      <Button variant="default" onClick={onCancel}>
        Cancel
      </Button>
    </>
  );
  return (
    <SettingsForm save={save} buttons={buttons}>
      {children}
    </SettingsForm>
  );
}
