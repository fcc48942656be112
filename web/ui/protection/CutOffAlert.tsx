import { Alert, Button, Group } from '@mantine/core';
import { IconAlertTriangle } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import type { Inspection } from '../../../shared/api/https.ts';
import { guideUrl } from '../../../shared/api/navigation.ts';
import type { BrowserState } from './browser-check.ts';
import { StopInspectingButton } from './InspectButton.tsx';
import { inspectsAll } from './steps.ts';

export function isCutOff(inspection: Inspection, browser: BrowserState | undefined): boolean {
  return (inspection.isDeviceInspected ?? inspectsAll(inspection)) && browser === 'untrusted';
}

export function CutOffAlert({ isDeviceInspected }: Inspection): ReactNode {
  return (
    <Alert color="red" title="This browser cannot open HTTPS sites" icon={<IconAlertTriangle />}>
      Inspection is on, but the browser does not trust Privet’s certificate.
      <Group gap="xs" mt="sm">
        <Button component={Link} to={guideUrl('trust')}>
          Trust the certificate
        </Button>
        {isDeviceInspected ? (
          <Button component={Link} to="/devices" variant="default">
            Change it for this device
          </Button>
        ) : (
          <StopInspectingButton />
        )}
      </Group>
    </Alert>
  );
}
