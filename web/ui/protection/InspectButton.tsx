import { Button, Group, Modal, Stack, Text } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { setInspection } from '../../../shared/api/https.ts';
import { counted } from '../../../shared/text/words.ts';
import { call } from '../../api/client.ts';
import { useSession } from '../session.ts';
import { toastWithUndo } from '../toasts.tsx';
import { useChange } from '../use-change.ts';
import { type BrowserState, testBrowser } from './browser-check.ts';
import type { Facts } from './facts.ts';

const RISKS: Readonly<Record<BrowserState, string | undefined>> = {
  unproxied:
    'This browser does not go through Privet, so trust cannot be tested here. A browser that does, and lacks the certificate, will refuse every HTTPS site.',
  untrusted: 'This browser does not trust Privet’s certificate. It will refuse every HTTPS site until it does.',
  trusted: undefined,
};

function switchInspection(inspectAll: boolean): Promise<unknown> {
  return call(setInspection, { body: { inspectAll } });
}

/** It tests afresh, since trust may have been taken back. */
async function findRisks({ inspection, overview: { reach } }: Facts): Promise<string[]> {
  const own = RISKS[await testBrowser(inspection.authority !== undefined)];
  const others = `${counted(reach.otherClients, 'other device')} used Privet lately. Without the certificate, a device loses HTTPS, unless you exempt it under Devices.`;
  return [...(own ? [own] : []), ...(reach.otherClients > 0 ? [others] : [])];
}

export function StopInspectingButton(): ReactNode {
  const { canEdit } = useSession();
  const stop = useChange(() => switchInspection(false));
  return (
    <Button variant="default" disabled={!canEdit} loading={stop.isPending} onClick={() => stop.mutate()}>
      Turn off inspection
    </Button>
  );
}

/** Asks first where somebody would be cut off. */
export function InspectButton({ facts }: { readonly facts: Facts }): ReactNode {
  const { canEdit } = useSession();
  const start = useChange(() => switchInspection(true), {
    onSuccess: () => toastWithUndo('HTTPS inspection is on.', () => switchInspection(false)),
  });
  const check = useMutation({
    mutationFn: () => findRisks(facts),
    onSuccess: (found) => found.length === 0 && start.mutate(),
  });
  const risks = check.data ?? [];
  const startAnyway = (): void => {
    check.reset();
    start.mutate();
  };
  if (facts.inspection.scope === 'all') return <StopInspectingButton />;
  return (
    <>
      <Button
        disabled={!canEdit || facts.inspection.problem !== undefined}
        loading={start.isPending}
        onClick={() => check.isPending || check.mutate()}
      >
        Inspect all sites
      </Button>
      <Modal opened={risks.length > 0} onClose={check.reset} title="HTTPS may stop working">
        <Stack gap="sm">
          {risks.map((risk) => (
            <Text key={risk}>{risk}</Text>
          ))}
          <Text>
            <code>http://p.p/</code> keeps working, so you can always turn inspection off again.
          </Text>
          <Group justify="end" gap="xs">
            <Button variant="default" onClick={startAnyway}>
              Turn it on anyway
            </Button>
            <Button data-autofocus onClick={check.reset}>
              Not yet
            </Button>
          </Group>
        </Stack>
      </Modal>
    </>
  );
}
