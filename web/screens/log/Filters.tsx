import { CloseButton, Group, NativeSelect, Text, TextInput } from '@mantine/core';
import { IconSearch } from '@tabler/icons-react';
import { type ReactNode, useEffect, useRef } from 'react';
import type { LogFilter } from '../../../shared/api/request-log.ts';
import type { SetFilter } from './use-log.ts';
import { VERDICT_LABELS } from './verdicts.tsx';

interface Props {
  readonly filter: LogFilter;
  readonly setFilter: SetFilter;
  readonly clients: readonly string[];
  /** By address. */
  readonly deviceNames: Readonly<Record<string, string>>;
}

const VERDICTS = Object.entries(VERDICT_LABELS).map(([value, label]) => ({ value, label }));

export function Filters({ filter, setFilter, clients, deviceNames }: Props): ReactNode {
  const { host = '', verdict = '', client = '', rule } = filter;
  // The address changes a moment after each key, so it must not overwrite what is being typed.
  const hostField = useRef<HTMLInputElement>(null);
  useEffect(() => {
    if (hostField.current && hostField.current !== document.activeElement) hostField.current.value = host;
  }, [host]);
  const names = new Map(Object.entries(deviceNames));
  const addresses = [...new Set([...clients, client].filter((each) => each !== ''))];
  const choices = addresses.map((value) => ({
    value,
    label: names.has(value) ? `${names.get(value)} (${value})` : value,
  }));
  return (
    <Group gap="xs" mb="md" component="search">
      <TextInput
        ref={hostField}
        type="search"
        aria-label="Host"
        placeholder="Filter by host"
        leftSection={<IconSearch size={16} aria-hidden />}
        flex="4 1 240px"
        onChange={(event) => setFilter({ host: event.currentTarget.value })}
      />
      <NativeSelect
        aria-label="Verdict"
        flex="1 1 130px"
        data={[{ value: '', label: 'All verdicts' }, ...VERDICTS]}
        value={verdict}
        onChange={(event) => setFilter({ verdict: event.currentTarget.value })}
      />
      <NativeSelect
        aria-label="Client"
        flex="1 1 130px"
        data={[{ value: '', label: 'All clients' }, ...choices]}
        value={client}
        onChange={(event) => setFilter({ client: event.currentTarget.value })}
      />
      {rule !== undefined && (
        <Group gap={4} w="100%" wrap="nowrap">
          <Text size="sm">
            Decided by <code>{rule}</code>
          </Text>
          <CloseButton size="sm" aria-label="Show all rules" onClick={() => setFilter({ rule: '' })} />
        </Group>
      )}
    </Group>
  );
}
