import { Button, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { type Lists, switchHiding } from '../../../shared/api/lists.ts';
import { call } from '../../api/client.ts';
import { Panel } from '../../ui/Panel.tsx';
import { useSession } from '../../ui/session.ts';
import { toastWithUndo } from '../../ui/toasts.tsx';
import { useChange } from '../../ui/use-change.ts';
import { OneFieldForm } from './OneFieldForm.tsx';

function switchOff(site: string): Promise<Lists> {
  return call(switchHiding, { body: { site, isOn: false } });
}

function Exception({ site }: { readonly site: string }): ReactNode {
  const { canEdit } = useSession();
  const switchOn = useChange(() => call(switchHiding, { body: { site, isOn: true } }), {
    onSuccess: () => toastWithUndo(`Element hiding is on again for ${site}.`, () => switchOff(site)),
  });
  return (
    <li className="lists-row">
      <Text className="lists-name" size="sm">
        Off for <strong>{site}</strong>
      </Text>
      <Button
        variant="default"
        size="xs"
        aria-label={`Switch on for ${site}`}
        loading={switchOn.isPending}
        disabled={!canEdit}
        onClick={() => switchOn.mutate()}
      >
        Switch on
      </Button>
    </li>
  );
}

export function HidingExceptions({ sites }: { readonly sites: readonly string[] }): ReactNode {
  const change = useChange(switchOff, { showsError: true });
  return (
    <Panel title="Element hiding">
      <Text size="sm" c="dimmed" mb="sm">
        Some lists also hide the boxes that ads leave behind and disarm scripts, in pages over HTTP and inspected HTTPS.
        If a site loses something that you need, switch all that off there and on its subdomains. Requests are still
        blocked.
      </Text>
      <OneFieldForm label="Site" placeholder="example.com" button="Switch off" change={change} />
      {sites.length > 0 && (
        <ul className="lists-rows">
          {sites.map((site) => (
            <Exception key={site} site={site} />
          ))}
        </ul>
      )}
    </Panel>
  );
}
