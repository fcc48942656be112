import { Checkbox, NativeSelect, Stack, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { getLists } from '../../../shared/api/lists.ts';
import { useApi } from '../../api/query.ts';

interface Props {
  /** The label of the choice that leaves the lists as they are for others. */
  readonly usual: string;
  readonly value: string[] | undefined;
  readonly onChange: (sources: string[] | undefined) => void;
}

export function ListChoice({ usual, value, onChange }: Props): ReactNode {
  const { data, isPending } = useApi(getLists);
  const subscribed = data?.lists.filter(({ source }) => source !== data.userList?.source) ?? [];
  const unsubscribed = (value ?? []).filter((source) => !subscribed.some((list) => list.source === source));
  const startChoosing = (): void => onChange(subscribed.filter(({ isOn }) => isOn).map(({ source }) => source));
  return (
    <>
      <NativeSelect
        label="Blocklists"
        disabled={isPending}
        data={[
          { value: '', label: usual },
          { value: 'own', label: 'Only those that I tick' },
        ]}
        value={value ? 'own' : ''}
        onChange={(event) => (event.currentTarget.value === '' ? onChange(undefined) : startChoosing())}
      />
      {value && (
        <Checkbox.Group aria-label="Its blocklists" value={value} onChange={onChange}>
          <Stack gap="xs" className="wrapping">
            {subscribed.map(({ source, name, isOn }) => (
              <Checkbox key={source} value={source} label={name} description={!isOn && 'Off for everyone else'} />
            ))}
            {unsubscribed.map((source) => (
              <Checkbox key={source} value={source} label={source} description="No longer subscribed" />
            ))}
            <Text size="xs" c="dimmed">
              To offer a list here, subscribe to it under <Link to="/lists">Blocklists</Link>. It may be switched off
              there.
            </Text>
          </Stack>
        </Checkbox.Group>
      )}
    </>
  );
}
