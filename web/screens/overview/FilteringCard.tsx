import { Button, Card, Group, Text, ThemeIcon, Title } from '@mantine/core';
import { IconShieldCheck, IconShieldOff } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import type { BodyOf } from '../../../shared/api/endpoint.ts';
import { type Filtering, setFiltering } from '../../../shared/api/overview.ts';
import { getPresets } from '../../../shared/api/presets.ts';
import { counted } from '../../../shared/text/words.ts';
import { call } from '../../api/client.ts';
import { useApi } from '../../api/query.ts';
import { PresetButtons } from '../../ui/PresetButtons.tsx';
import { useSession } from '../../ui/session.ts';
import { useChange } from '../../ui/use-change.ts';

type Change = BodyOf<typeof setFiltering>;

const WAYS_OFF: readonly [label: string, change: Change][] = [
  ['Pause for 5 minutes', { isOn: false, seconds: 300 }],
  ['Pause for an hour', { isOn: false, seconds: 3600 }],
  ['Switch off', { isOn: false }],
];

function describe({ isOn, pauseSecondsLeft }: Filtering): [state: string, meaning: string] {
  if (isOn) return ['on', 'Your rules apply to every request.'];
  if (pauseSecondsLeft === undefined) return ['off', 'Everything passes unchanged until you switch it on.'];
  return ['paused', `It switches itself on again in ${counted(Math.ceil(pauseSecondsLeft / 60), 'minute')}.`];
}

function Switches({ isOn }: Pick<Filtering, 'isOn'>): ReactNode {
  const change = useChange((body: Change) => call(setFiltering, { body }));
  if (!useSession().canToggle) {
    return (
      <Text size="sm" c="dimmed">
        To switch it here, put <code>enable-remote-toggle 1</code> in the main configuration.
      </Text>
    );
  }
  if (!isOn) return <Button onClick={() => change.mutate({ isOn: true })}>Switch on</Button>;
  return (
    <Group gap="xs">
      {WAYS_OFF.map(([label, body]) => (
        <Button key={label} variant="default" size="xs" onClick={() => change.mutate(body)}>
          {label}
        </Button>
      ))}
    </Group>
  );
}

function PresetRow(): ReactNode {
  const { data } = useApi(getPresets, undefined, { refetchInterval: 5000 });
  if (!data?.presets.length) return null;
  return (
    <Group justify="space-between" className="overview-preset">
      <Text>
        Preset: <strong>{data.inForce ?? 'Custom'}</strong> · <Link to="/presets">Compare</Link>
      </Text>
      <PresetButtons size="xs" />
    </Group>
  );
}

export function FilteringCard({ filtering }: { readonly filtering: Filtering }): ReactNode {
  const [state, meaning] = describe(filtering);
  const Icon = filtering.isOn ? IconShieldCheck : IconShieldOff;
  return (
    <Card>
      <Group justify="space-between">
        <Group wrap="nowrap">
          <ThemeIcon size={48} radius="xl" variant="light" color={filtering.isOn ? 'green' : 'yellow'} aria-hidden>
            <Icon size={28} />
          </ThemeIcon>
          <div role="status">
            <Title order={2}>Filtering is {state}</Title>
            <Text size="sm" c="dimmed">
              {meaning}
            </Text>
          </div>
        </Group>
        <Switches isOn={filtering.isOn} />
      </Group>
      <PresetRow />
    </Card>
  );
}
