import './guide.css';
import { Accordion, Button, Stack } from '@mantine/core';
import { useDidUpdate } from '@mantine/hooks';
import { type ReactNode, useRef, useState } from 'react';
import { Link, useSearchParams } from 'react-router';
import { counted } from '../../../shared/text/words.ts';
import { PageHeading } from '../../ui/PageHeading.tsx';
import { CutOffAlert, isCutOff } from '../../ui/protection/CutOffAlert.tsx';
import { type Facts, useBrowser, useFacts } from '../../ui/protection/facts.ts';
import { judgeSteps, nextOf, type Step } from '../../ui/protection/steps.ts';
import { ErrorState, Loading, QueryState, ReadOnlyNotice } from '../../ui/states.tsx';
import { headingIdOf, StepItem } from './StepItem.tsx';
import type { StepProps } from './step-props.ts';

function describeProgress(steps: readonly Step[], isFiltering: boolean): [tone: string, text: string] {
  const done = steps.filter(({ state }) => state === 'done').length;
  const count = `${done} of ${steps.length} steps done.`;
  if (!isFiltering) return ['warning', `${count} Filtering is off, so none of it works until you switch it on.`];
  if (nextOf(steps)) return ['', count];
  if (done < steps.length) return ['warning', `${count} You skipped ${counted(steps.length - done, 'step')}.`];
  return ['good', `${count} Restart the browser if sites were open, since their connections stay uninspected.`];
}

function Steps({ facts, browser }: StepProps): ReactNode {
  const [parameters, setParameters] = useSearchParams();
  const steps = judgeSteps(facts, browser.data);
  const next = nextOf(steps);
  const shown = parameters.get('step') ?? next?.name ?? null;
  const show = (step: string | null): void => setParameters({ step: step ?? '' }, { replace: true });
  const overviewLink = useRef<HTMLAnchorElement>(null);
  const states = steps.map(({ state }) => state).join();

  // The control that was just used goes with its step, so the focus moves on too.
  useDidUpdate(() => {
    setParameters({}, { replace: true });
    const [heading] = next ? document.getElementsByName(headingIdOf(next.name)) : [overviewLink.current];
    heading?.focus();
  }, [states]);

  const [tone, progress] = describeProgress(steps, facts.overview.filtering.isOn);
  return (
    <Stack className="guide">
      {isCutOff(facts.inspection, browser.data) && <CutOffAlert {...facts.inspection} />}
      <div className={`callout guide-progress ${tone}`}>
        <span role="status">{progress}</span>
        {!next && (
          <Button ref={overviewLink} component={Link} to="/" size="xs">
            Go to the overview
          </Button>
        )}
      </div>
      <Accordion order={2} variant="separated" radius={12} value={shown} onChange={show}>
        {steps.map((step) => (
          <StepItem key={step.name} step={step} facts={facts} browser={browser} />
        ))}
      </Accordion>
    </Stack>
  );
}

/** Waits for a test that starts with the screen, but stays on screen during later ones. */
function AfterFirstTest({ facts }: { readonly facts: Facts }): ReactNode {
  const browser = useBrowser(facts);
  const [isReady, setReady] = useState(false);
  if (!isReady && !browser.isLoading) setReady(true);
  return isReady ? <Steps facts={facts} browser={browser} /> : <Loading />;
}

export default function GuideScreen(): ReactNode {
  const query = useFacts();
  return (
    <>
      <PageHeading
        title="Set-up guide"
        description="Five steps to full protection. Nothing is downloaded or trusted until you say so."
      />
      <ReadOnlyNotice />
      <Stack>
        {query.isRefetchError && <ErrorState error={query.error} title="This is not up to date" />}
        <QueryState query={query}>{(facts) => <AfterFirstTest facts={facts} />}</QueryState>
      </Stack>
    </>
  );
}
