import { PasswordInput } from '@mantine/core';
import { type ReactNode, useEffect, useRef, useState } from 'react';
import { MAX_PASSWORD_LENGTH, MIN_PASSWORD_LENGTH } from '../../../shared/api/session.ts';

interface Props {
  readonly value: string;
  readonly onChange: (password: string) => void;
}

/** It is never shown again, so it is typed twice. The form cannot be sent while the two differ. */
export function NewPassword({ value, onChange }: Props): ReactNode {
  const [repeated, setRepeated] = useState('');
  const second = useRef<HTMLInputElement>(null);
  useEffect(() => second.current?.setCustomValidity(repeated === value ? '' : 'The two differ.'), [repeated, value]);
  const common = { required: true, withAsterisk: false, autoComplete: 'new-password', maxLength: MAX_PASSWORD_LENGTH };
  return (
    <div className="settings-pair">
      <PasswordInput
        {...common}
        label="New admin password"
        placeholder={`${MIN_PASSWORD_LENGTH} characters or more`}
        minLength={MIN_PASSWORD_LENGTH}
        value={value}
        onChange={(event) => onChange(event.currentTarget.value)}
      />
      <PasswordInput
        {...common}
        ref={second}
        label="Once more"
        value={repeated}
        onChange={(event) => setRepeated(event.currentTarget.value)}
      />
    </div>
  );
}
