import { Button, Card, Group, Text, Title } from '@mantine/core';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { guideUrl } from '../../../shared/api/navigation.ts';
import { CutOffAlert, isCutOff } from '../../ui/protection/CutOffAlert.tsx';
import { type Facts, useBrowser } from '../../ui/protection/facts.ts';
import { judgeSteps, nextOf } from '../../ui/protection/steps.ts';

/** One thing to do, or none. While filtering is off, that is to switch it on, which its own card offers. */
export function NextStep({ facts }: { readonly facts: Facts }): ReactNode {
  const { data: browser, isLoading } = useBrowser(facts);
  if (isLoading || !facts.overview.filtering.isOn) return null;
  if (isCutOff(facts.inspection, browser)) return <CutOffAlert {...facts.inspection} />;
  const steps = judgeSteps(facts, browser);
  const next = nextOf(steps);
  if (!next) return null;
  const done = steps.filter(({ state }) => state === 'done').length;
  return (
    <Card component="section" aria-label="Next step" bd="1px solid var(--accent)">
      <Group justify="space-between">
        <div className="overview-next">
          <Text size="sm" c="dimmed">
            Next step · {done} of {steps.length} done
          </Text>
          <Title order={2}>{next.title}</Title>
          <Text size="sm">{next.gives}</Text>
        </div>
        <Button component={Link} to={guideUrl()}>
          {done === 0 ? 'Start the guide' : 'Go on with the guide'}
        </Button>
      </Group>
    </Card>
  );
}
