import { Fieldset, PasswordInput, TextInput } from '@mantine/core';
import type { ChangeEvent, ReactNode } from 'react';
import type { HopDraft } from './route-draft.ts';

interface Props {
  readonly legend: string;
  readonly hop: HopDraft;
  readonly onChange: (hop: HopDraft) => void;
  /** Without it, the fields show only for a login that is there already. */
  readonly offersLogin?: boolean;
  readonly children?: ReactNode;
}

export function HopFields({ legend, hop, onChange, offersLogin = true, children }: Props): ReactNode {
  const field = (name: 'host' | 'port' | 'user' | 'password') => ({
    value: hop[name],
    onChange: (event: ChangeEvent<HTMLInputElement>) => onChange({ ...hop, [name]: event.currentTarget.value }),
    autoCapitalize: 'off',
    spellCheck: false,
    withAsterisk: false,
  });
  return (
    <Fieldset legend={legend} className="settings-hop">
      {children}
      <div className="settings-server">
        <TextInput label="Name or address" required {...field('host')} />
        <TextInput label="Port" type="number" min={1} max={65535} required {...field('port')} />
      </div>
      {(offersLogin || hop.hasStoredPassword || hop.user !== '') && (
        <div className="settings-pair">
          <TextInput label="User name" placeholder="If it asks for one" autoComplete="off" {...field('user')} />
          <PasswordInput
            label="Password"
            placeholder={hop.hasStoredPassword ? 'Stored; type to replace' : undefined}
            autoComplete="new-password"
            maxLength={255}
            {...field('password')}
          />
        </div>
      )}
    </Fieldset>
  );
}
