import { Button, TextInput } from '@mantine/core';
import type { UseMutationResult } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { messageOf } from '../../api/client.ts';
import { useSession } from '../../ui/session.ts';

interface Props {
  readonly label: string;
  readonly placeholder: string;
  readonly button: string;
  readonly change: UseMutationResult<unknown, Error, string>;
}

/** A field for an address, with its button. What was typed stays until it is accepted. */
export function OneFieldForm({ label, placeholder, button, change }: Props): ReactNode {
  const { canEdit } = useSession();
  const [value, setValue] = useState('');
  return (
    <form
      onSubmit={(event) => {
        event.preventDefault();
        if (!change.isPending)
          change.mutate(value, { onSuccess: () => setValue((typed) => (typed === value ? '' : typed)) });
      }}
    >
      <TextInput
        label={label}
        placeholder={placeholder}
        value={value}
        onChange={(event) => {
          setValue(event.currentTarget.value);
          if (change.isError) change.reset();
        }}
        error={change.isError && messageOf(change.error)}
        errorProps={{ role: 'alert' }}
        disabled={!canEdit}
        required
        withAsterisk={false}
        inputMode="url"
        autoCapitalize="off"
        spellCheck={false}
        inputContainer={(input) => (
          <div className="lists-field">
            {input}
            <Button type="submit" loading={change.isPending} disabled={!canEdit}>
              {button}
            </Button>
          </div>
        )}
      />
    </form>
  );
}
