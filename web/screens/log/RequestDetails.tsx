import { Button, Drawer, Group, Stack, Text, Title } from '@mantine/core';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { traceUrl } from '../../../shared/api/navigation.ts';
import type { QuickChoice } from '../../../shared/api/quick-rules.ts';
import type { HeaderChange, LogRow } from '../../../shared/api/request-log.ts';
import { counted, formatCount } from '../../../shared/text/words.ts';
import { formatBytes, formatMoment } from '../../ui/format.ts';
import { PageRuleList } from '../../ui/PageRuleList.tsx';
import { SourceLink } from '../../ui/SourceLink.tsx';
import { useSession } from '../../ui/session.ts';
import { AllowPortButton } from './AllowPortButton.tsx';
import { CHOICES } from './DecideDialog.tsx';
import { ExemptButton } from './ExemptButton.tsx';
import { deviceOf, needsExemption, TROUBLES } from './rows.ts';
import { VerdictBadge } from './verdicts.tsx';

function Part({ title, children }: { readonly title: string; readonly children: ReactNode }): ReactNode {
  return (
    <section>
      <Title order={3} mb={4}>
        {title}
      </Title>
      <Text component="div" size="sm">
        {children}
      </Text>
    </section>
  );
}

function kindOf({ before, after }: HeaderChange): string {
  if (before === undefined) return 'added to';
  return after === undefined ? 'removed from' : 'changed in';
}

function HeaderChanges({ changes }: { readonly changes: LogRow['headerChanges'] }): ReactNode {
  if (!changes) return <span className="dim">This request was read from disk, where headers are never stored.</span>;
  if (changes.length === 0) return <span className="dim">None.</span>;
  return (
    <ul className="findings">
      {[...changes.entries()].map(([position, change]) => (
        <li key={position}>
          <strong>{change.name}</strong> {kindOf(change)} the {change.side}
          {change.before !== undefined && <del className="log-value">{change.before}</del>}
          {change.after !== undefined && <ins className="log-value">{change.after}</ins>}
        </li>
      ))}
    </ul>
  );
}

function Decision({ row: { rule, reason, verdict, inspectionTrouble } }: { readonly row: LogRow }): ReactNode {
  if (!rule && !reason && !inspectionTrouble) return 'No rule blocks it.';
  return (
    <Stack gap={4} className="log-wrap">
      {inspectionTrouble && <div>Inspection is the likely cause. {TROUBLES[inspectionTrouble]}</div>}
      {reason && <div>{verdict === 'redirected' ? `Sent on to ${reason}` : reason}</div>}
      {rule && (
        <div>
          <code>{rule.text}</code> · <SourceLink {...rule} />
        </div>
      )}
    </Stack>
  );
}

function factsOf(row: LogRow): [string, string][] {
  const { time, client, method, status, bytes, milliseconds, clientProtocol, siteProtocol } = row;
  return [
    ['Time', formatMoment(time)],
    ['Client', row.device ? `${row.device} (${client})` : client],
    ['Method', method],
    ['Status', String(status ?? 'None')],
    ['Size', milliseconds === undefined ? 'Not known yet' : formatBytes(bytes)],
    ['Took', milliseconds === undefined ? 'Still open' : `${formatCount(milliseconds)} ms`],
    ['Client spoke', clientProtocol ?? 'Not known'],
    ['Site spoke', siteProtocol ?? 'None'],
  ];
}

interface Props {
  readonly row: LogRow;
  readonly onDecide: (choice: QuickChoice) => void;
  readonly onClose: () => void;
}

export function RequestDetails({ row, onDecide, onClose }: Props): ReactNode {
  const { canEdit } = useSession();
  const hits = row.filters.map(({ name, hits }) => `${name} (${counted(hits, 'hit')})`);
  return (
    <Drawer opened position="right" size={520} onClose={onClose} title={row.host}>
      <Stack gap="lg">
        <div>
          <VerdictBadge row={row} /> <code>{row.url}</code>
        </div>
        <Group gap="xs">
          {canEdit && needsExemption(row) && <ExemptButton host={row.host} />}
          {canEdit && row.refusedPort !== undefined && <AllowPortButton row={row} />}
          {canEdit &&
            CHOICES.map(({ value, label }) => (
              <Button key={value} size="xs" variant="default" onClick={() => onDecide(value)}>
                {label}…
              </Button>
            ))}
          <Button size="xs" variant="light" component={Link} to={traceUrl(row.url, deviceOf(row))}>
            Trace
          </Button>
        </Group>
        <Part title="Why">
          <Decision row={row} />
        </Part>
        <Part title="Headers changed">
          <HeaderChanges changes={row.headerChanges} />
        </Part>
        <Part title="Filters that hit">{hits.join(', ') || <span className="dim">None.</span>}</Part>
        {row.pageRules && (
          <Part title="Page rules">
            <PageRuleList {...row.pageRules} />
          </Part>
        )}
        <dl className="log-facts">
          {factsOf(row).map(([name, value]) => (
            <div key={name}>
              <dt>{name}</dt>
              <dd>{value}</dd>
            </div>
          ))}
        </dl>
      </Stack>
    </Drawer>
  );
}
