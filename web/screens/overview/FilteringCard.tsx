import { Button, Card, Group, Text, ThemeIcon, Title } from '@mantine/core';
import { IconShieldCheck, IconShieldHalf, IconShieldOff } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import type { BodyOf } from '../../../shared/api/endpoint.ts';
import type { Inspection } from '../../../shared/api/https.ts';
import { type Filtering, setFiltering } from '../../../shared/api/overview.ts';
import { counted } from '../../../shared/text/words.ts';
import { call } from '../../api/client.ts';
import { type Facts, useBrowser } from '../../ui/protection/facts.ts';
import { describeInspection, inspectsAll, judgeSteps } from '../../ui/protection/steps.ts';
import { useSession } from '../../ui/session.ts';
import { useChange } from '../../ui/use-change.ts';
import { InForce } from './InForce.tsx';

type Change = BodyOf<typeof setFiltering>;

const WAYS_OFF: readonly [label: string, change: Change][] = [
  ['Pause for 5 minutes', { isOn: false, seconds: 300 }],
  ['Pause for an hour', { isOn: false, seconds: 3600 }],
  ['Switch off', { isOn: false }],
];

function describeReach(inspection: Inspection): string {
  if (inspectsAll(inspection)) return 'Your rules also work inside HTTPS sites, except those that are exempt.';
  if (inspection.scope !== 'off' && inspection.problem !== undefined) return describeInspection(inspection);
  const sites = inspection.scope === 'off' ? 'HTTPS sites' : 'most HTTPS sites';
  return `On ${sites}, Privet can only block whole hosts.`;
}

function describe({ isOn, pauseSecondsLeft }: Filtering, inspection: Inspection): [state: string, meaning: string] {
  if (isOn) return ['on', describeReach(inspection)];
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

export function FilteringCard({ facts }: { readonly facts: Facts }): ReactNode {
  const { filtering } = facts.overview;
  const [state, meaning] = describe(filtering, facts.inspection);
  const isComplete = judgeSteps(facts, useBrowser(facts).data).every((step) => step.state === 'done');
  const IconWhileOn = isComplete ? IconShieldCheck : IconShieldHalf;
  const Icon = filtering.isOn ? IconWhileOn : IconShieldOff;
  return (
    <Card>
      <Group justify="space-between">
        <Group wrap="nowrap" flex="1 1 300px">
          <ThemeIcon
            size={48}
            radius="xl"
            variant="light"
            color={filtering.isOn && isComplete ? 'green' : 'yellow'}
            aria-hidden
          >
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
      <InForce facts={facts} />
    </Card>
  );
}
