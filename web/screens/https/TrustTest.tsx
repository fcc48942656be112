import { Button, Text } from '@mantine/core';
import type { UseMutationResult } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Panel } from '../../ui/Panel.tsx';

const RESULTS = {
  trusted: { tone: 'good', text: 'This browser trusts the certificate.' },
  untrusted: {
    tone: 'warning',
    text: 'This browser does not trust the certificate yet. Install it, restart the browser, and test again.',
  },
  unproxied: { tone: 'warning', text: 'This browser does not go through Privet. Set its proxy first; see Overview.' },
} as const;

type Trust = keyof typeof RESULTS;

interface Props {
  readonly test: UseMutationResult<Trust, Error, void>;
  readonly hasAuthority: boolean;
}

function imageLoads(url: string): Promise<boolean> {
  return new Promise((resolve) => {
    const image = new Image();
    image.onload = () => resolve(true);
    image.onerror = () => resolve(false);
    image.src = `${url}?${Date.now()}`;
  });
}

/** Only Privet answers to the name p.p, so the test reaches no other server even where the proxy is not set. */
export async function testTrust(): Promise<Trust> {
  if (await imageLoads('https://p.p/t')) return 'trusted';
  return (await imageLoads('http://p.p/t')) ? 'untrusted' : 'unproxied';
}

export function TrustTest({ test, hasAuthority }: Props): ReactNode {
  const result = test.data && RESULTS[test.data];
  const button = (
    <Button size="xs" variant="default" disabled={!hasAuthority} loading={test.isPending} onClick={() => test.mutate()}>
      Test this browser
    </Button>
  );
  return (
    <Panel title="2. Test that it is trusted" aside={button}>
      <div role="status">
        {result ? (
          <p className={`callout ${result.tone}`}>{result.text}</p>
        ) : (
          <Text>Do this on each device that uses Privet. Without trust, every inspected site shows a warning.</Text>
        )}
      </div>
    </Panel>
  );
}
