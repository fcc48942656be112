import { Alert, Button, Group, List, Text, TextInput } from '@mantine/core';
import { type FormEvent, type ReactNode, useState } from 'react';
import { Link, useSearchParams } from 'react-router';
import { type SearchState, startSearch } from '../../../shared/api/find.ts';
import { call } from '../../api/client.ts';
import { refreshAll } from '../../api/query.ts';
import { Panel } from '../../ui/Panel.tsx';
import { useSession } from '../../ui/session.ts';
import { useChange } from '../../ui/use-change.ts';

interface Props {
  readonly running: readonly SearchState[];
  /** The address names a search that is no more. */
  readonly hasEnded: boolean;
}

/** Any page can link here with any URL, so nothing is turned off before the user has seen it and confirmed. */
export function StartForm({ running, hasEnded }: Props): ReactNode {
  const { canEdit } = useSession();
  const [parameters, setParameters] = useSearchParams();
  const [url, setUrl] = useState(parameters.get('url') ?? '');
  const client = parameters.get('client') ?? undefined;
  const start = useChange(
    async () => {
      const { id } = await call(startSearch, { body: { url, client } });
      await refreshAll();
      setParameters({ id });
    },
    { showsError: true },
  );
  const submit = (event: FormEvent): void => {
    event.preventDefault();
    start.mutate();
  };
  return (
    <>
      {hasEnded && (
        <Alert role="status" color="blue">
          That search has ended, and everything is back on.
        </Alert>
      )}
      <Panel title="Which page is broken?">
        <form onSubmit={submit}>
          <TextInput
            label="Address of the page"
            placeholder="https://shop.example/basket"
            required
            value={url}
            error={start.error?.message}
            onChange={(event) => setUrl(event.currentTarget.value)}
          />
          <Text size="sm" c="dimmed" my="sm">
            It takes about seven reloads. Meanwhile this site can show ads and track you, on{' '}
            {client ? `the device at ${client}` : 'this device'} only. Nothing is saved unless you say so.
          </Text>
          <Group>
            <Button type="submit" disabled={!canEdit} loading={start.isPending}>
              Start the search
            </Button>
            <Link to="/log?view=pages">Pick a recent page, on any device</Link>
          </Group>
        </form>
      </Panel>
      {running.length > 0 && (
        <Panel title="Searches under way">
          <List size="sm" className="wrapping">
            {running.map((search) => (
              <List.Item key={search.id}>
                <Link to={`?id=${search.id}`}>{search.url}</Link> for {search.client}
              </List.Item>
            ))}
          </List>
        </Panel>
      )}
    </>
  );
}
