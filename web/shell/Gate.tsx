import { Button, Card, Code, PasswordInput, Stack, Text } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { logIn } from '../../shared/api/session.ts';
import { call } from '../api/client.ts';
import { refreshAll } from '../api/query.ts';
import { PageHeading } from '../ui/PageHeading.tsx';

function Frame({ children }: { readonly children: ReactNode }): ReactNode {
  return (
    <Stack maw={460} mx="auto" mt="6vh">
      <Card padding="xl">{children}</Card>
      <Text size="sm" c="dimmed" ta="center">
        Open to all: <a href="/show-status">status</a>, <a href="/show-url-info">tracing</a>,{' '}
        <a href="/client-tags">client tags</a> and the <a href="/proxy.pac">PAC file</a>.
      </Text>
    </Stack>
  );
}

export function LoginScreen(): ReactNode {
  const [password, setPassword] = useState('');
  const login = useMutation({ mutationFn: () => call(logIn, { body: { password } }), onSuccess: refreshAll });
  return (
    <Frame>
      <PageHeading title="Log in" description="Privet runs on another machine, so it asks for the admin password." />
      <form
        onSubmit={(event) => {
          event.preventDefault();
          login.mutate();
        }}
      >
        <PasswordInput
          label="Admin password"
          autoComplete="current-password"
          autoFocus
          required
          withAsterisk={false}
          value={password}
          onChange={(event) => setPassword(event.currentTarget.value)}
          error={login.error?.message}
          errorProps={{ role: 'alert' }}
        />
        <Button type="submit" fullWidth mt="md" loading={login.isPending}>
          Log in
        </Button>
      </form>
      <Text size="sm" c="dimmed" mt="md">
        Forgotten it? Run <Code>privet password</Code> on that machine to set a new one.
      </Text>
    </Frame>
  );
}

export function NoPasswordScreen(): ReactNode {
  return (
    <Frame>
      <PageHeading title="No admin password is set" description="Until one is, only Privet's own machine gets in." />
      <Text>To manage Privet from here, run this on that machine, as the user that runs Privet:</Text>
      <Code block my="md">
        privet password
      </Code>
      <Button variant="default" onClick={refreshAll}>
        Check again
      </Button>
    </Frame>
  );
}
