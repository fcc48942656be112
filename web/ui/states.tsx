import { Alert, Button, Center, Loader, Stack, Text, ThemeIcon } from '@mantine/core';
import { IconAlertTriangle, IconLeaf, IconLock } from '@tabler/icons-react';
import type { UseQueryResult } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { ApiFailure, messageOf } from '../api/client.ts';
import { Diagnostics } from './Diagnostics.tsx';
import { useSession } from './session.ts';

export function Loading(): ReactNode {
  return (
    <Center py={48} role="status" aria-label="Loading">
      <Loader size="sm" />
    </Center>
  );
}

interface EmptyProps {
  readonly title: string;
  readonly icon?: ReactNode;
  /** What would fill it. */
  readonly children?: ReactNode;
  readonly action?: ReactNode;
}

export function EmptyState({ title, icon = <IconLeaf />, children, action }: EmptyProps): ReactNode {
  return (
    <Stack align="center" gap={6} py="xl" ta="center">
      <ThemeIcon variant="light" size={44} radius="xl" mb={4} aria-hidden>
        {icon}
      </ThemeIcon>
      <Text fw={600}>{title}</Text>
      <Text component="div" c="dimmed" size="sm" maw={460} mb={4}>
        {children}
      </Text>
      {action}
    </Stack>
  );
}

interface ErrorProps {
  readonly error: unknown;
  readonly title?: string;
  readonly onRetry?: () => void;
}

/** A failure in words, with the file errors that came with it. */
export function ErrorState({ error, title = 'That did not work', onRetry }: ErrorProps): ReactNode {
  const diagnostics = error instanceof ApiFailure ? error.problem.diagnostics : undefined;
  return (
    <Alert color="red" title={title} icon={<IconAlertTriangle />}>
      {messageOf(error)}
      {diagnostics && <Diagnostics diagnostics={diagnostics} />}
      {onRetry && (
        <Button display="block" mt="sm" size="xs" variant="default" onClick={onRetry}>
          Try again
        </Button>
      )}
    </Alert>
  );
}

interface QueryProps<Data> {
  readonly query: UseQueryResult<Data>;
  readonly children: (data: Data) => ReactNode;
}

/** Loading, failed, or the content. What was loaded once stays on screen when a later read fails. */
export function QueryState<Data>({ query, children }: QueryProps<Data>): ReactNode {
  if (query.data !== undefined) return children(query.data);
  if (!query.error) return <Loading />;
  const isBadInput = query.error instanceof ApiFailure && query.error.status === 400;
  if (isBadInput) return <ErrorState error={query.error} />;
  return <ErrorState error={query.error} title="This could not be loaded" onRetry={() => query.refetch()} />;
}

/** Says why nothing can be changed, where that is so. */
export function ReadOnlyNotice(): ReactNode {
  if (useSession().canEdit) return null;
  return (
    <Alert color="blue" icon={<IconLock />} mb="md" role="note">
      Editing is off. To turn it on, put <code>enable-edit-actions 1</code> in the main configuration.
    </Alert>
  );
}
