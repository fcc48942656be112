import { Button, Code, Group, Stack, Text, TextInput } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { exemptHost, type Inspection } from '../../../shared/api/https.ts';
import { call } from '../../api/client.ts';
import { Panel } from '../../ui/Panel.tsx';
import type { Facts } from '../../ui/protection/facts.ts';
import { InspectButton } from '../../ui/protection/InspectButton.tsx';
import { Overruled } from '../../ui/protection/Overruled.tsx';
import { describeInspection } from '../../ui/protection/steps.ts';
import { SourceLink } from '../../ui/SourceLink.tsx';
import { useSession } from '../../ui/session.ts';
import { toastDone } from '../../ui/toasts.tsx';
import { useChange } from '../../ui/use-change.ts';

function Sections({ sections }: { readonly sections: Inspection['inspecting'] }): ReactNode {
  return sections.map(({ file, line, patterns, patternCount }) => (
    <Group key={`${file}:${line}`} gap={6}>
      <SourceLink file={file} line={line} />
      {[...new Set(patterns)].map((pattern) => (
        <Code key={pattern}>{pattern}</Code>
      ))}
      {patternCount > patterns.length && <span className="dim">and {patternCount - patterns.length} more</span>}
    </Group>
  ));
}

export function Switch({ facts }: { readonly facts: Facts }): ReactNode {
  const { scope, inspecting } = facts.inspection;
  return (
    <Panel title="3. Turn it on" aside={<InspectButton facts={facts} />}>
      <Stack gap="xs">
        <Text role="status">{describeInspection(facts.inspection)}</Text>
        <Overruled {...facts.inspection} />
        <Sections sections={inspecting} />
        {scope === 'off' && (
          <Text size="sm" c="dimmed">
            To inspect a few sites only, give them the action <Code>+https-inspection</Code> in the rules.
          </Text>
        )}
      </Stack>
    </Panel>
  );
}

export function Exemptions({ exempting }: Inspection): ReactNode {
  const { canEdit } = useSession();
  const [host, setHost] = useState('');
  const change = useChange(() => call(exemptHost, { body: { host } }));
  const onSuccess = (): void => {
    toastDone(`${host} is not inspected.`);
    setHost('');
  };
  return (
    <Panel title="Exempt sites">
      <Stack gap="xs">
        <Text>
          These keep their own certificate. Add your bank, or an app that stops working; the log marks the clients that
          refuse Privet’s.
        </Text>
        <Sections sections={exempting} />
        <form
          onSubmit={(event) => {
            event.preventDefault();
            change.mutate(undefined, { onSuccess });
          }}
        >
          <Group align="end" gap="xs">
            <TextInput
              label="Host"
              placeholder="bank.example.com"
              value={host}
              disabled={!canEdit}
              onChange={(event) => setHost(event.currentTarget.value)}
            />
            <Button type="submit" variant="default" disabled={host.trim() === ''} loading={change.isPending}>
              Exempt
            </Button>
          </Group>
        </form>
      </Stack>
    </Panel>
  );
}
