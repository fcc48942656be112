import { Button, Code, Group, Stack, Text, TextInput } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { exemptHost, type Inspection, setInspection } from '../../../shared/api/https.ts';
import { call } from '../../api/client.ts';
import { Panel } from '../../ui/Panel.tsx';
import { SourceLink } from '../../ui/SourceLink.tsx';
import { useSession } from '../../ui/session.ts';
import { toastDone } from '../../ui/toasts.tsx';
import { useChange } from '../../ui/use-change.ts';

const SCOPE_TEXTS = {
  off: 'Inspection is off. Privet sees only the host names of HTTPS sites.',
  some: 'Only the sites that these sections name are inspected.',
  all: 'Every site is inspected, except those that are exempt.',
} as const;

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

export function Switch({
  scope,
  inspecting,
  problem,
  isUntrusted,
}: Inspection & { readonly isUntrusted: boolean }): ReactNode {
  const { canEdit } = useSession();
  const change = useChange((inspectAll: boolean) => call(setInspection, { body: { inspectAll } }));
  const isOn = scope === 'all';
  const button = (
    <Button
      size="xs"
      variant={isOn || isUntrusted ? 'default' : 'filled'}
      disabled={!canEdit || (!isOn && problem !== undefined)}
      loading={change.isPending}
      onClick={() => change.mutate(!isOn)}
    >
      {isOn ? 'Turn off' : 'Inspect all sites'}
    </Button>
  );
  return (
    <Panel title="3. Turn it on" aside={button}>
      <Stack gap="xs">
        <Text role="status">{SCOPE_TEXTS[scope]}</Text>
        {isUntrusted && !isOn && (
          <p className="callout warning">
            Finish steps 1 and 2 first, or this browser will warn about every HTTPS site.
          </p>
        )}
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
