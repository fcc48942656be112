import { Accordion, Button, Stack } from '@mantine/core';
import { IconCheck } from '@tabler/icons-react';
import type { ComponentType, ReactNode } from 'react';
import { STEP_NAMES, type StepName, setGuideAnswers } from '../../../shared/api/guide.ts';
import { call } from '../../api/client.ts';
import type { Step } from '../../ui/protection/steps.ts';
import { useChange } from '../../ui/use-change.ts';
import { ConnectStep, InspectStep, TrustStep } from './BrowserSteps.tsx';
import { ListsStep } from './ListsStep.tsx';
import { PresetStep } from './PresetStep.tsx';
import type { StepProps } from './step-props.ts';

const BODIES: Readonly<Record<StepName, ComponentType<StepProps>>> = {
  connect: ConnectStep,
  preset: PresetStep,
  lists: ListsStep,
  trust: TrustStep,
  inspect: InspectStep,
};

interface Props extends StepProps {
  readonly step: Step;
}

export function headingIdOf(name: StepName): string {
  return `step-${name}`;
}

function SkipButton({ step: { name, state }, facts: { answers } }: Props): ReactNode {
  const others = answers.skipped.filter((each) => each !== name);
  const skipped = state === 'skipped' ? others : [...others, name];
  const change = useChange(() => call(setGuideAnswers, { body: { ...answers, skipped } }));
  if (state === 'done') return null;
  return (
    <Button variant="default" size="xs" ml="auto" onClick={() => change.mutate()}>
      {state === 'skipped' ? 'Take this step up again' : 'Skip this step'}
    </Button>
  );
}

export function StepItem(props: Props): ReactNode {
  const { name, state, title, finding, gives, costs } = props.step;
  const Body = BODIES[name];
  const mark = (
    <span className="guide-mark" data-state={state}>
      {state === 'done' ? <IconCheck size={18} role="img" aria-label="Done:" /> : STEP_NAMES.indexOf(name) + 1}
    </span>
  );
  return (
    <Accordion.Item value={name}>
      <Accordion.Control icon={mark} name={headingIdOf(name)}>
        <span className="guide-title">{title}</span> {state === 'skipped' && <span className="badge">Skipped</span>}
        <span className="guide-finding">{finding}</span>
      </Accordion.Control>
      <Accordion.Panel>
        <Stack>
          <dl className="guide-terms">
            <dt>Gives</dt>
            <dd>{gives}</dd>
            <dt>Costs</dt>
            <dd>{costs}</dd>
          </dl>
          <Body facts={props.facts} browser={props.browser} />
          <SkipButton {...props} />
        </Stack>
      </Accordion.Panel>
    </Accordion.Item>
  );
}
