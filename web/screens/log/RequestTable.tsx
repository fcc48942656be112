import { Button, VisuallyHidden } from '@mantine/core';
import type { ReactNode } from 'react';
import type { LogRow } from '../../../shared/api/request-log.ts';
import { describeSource } from '../../../shared/rules/rule-source.ts';
import { counted, formatCount } from '../../../shared/text/words.ts';
import { formatMoment } from '../../ui/format.ts';
import { useSession } from '../../ui/session.ts';
import { AllowPortButton } from './AllowPortButton.tsx';
import { ExemptButton } from './ExemptButton.tsx';
import { foldRepeats, needsExemption, type Repeated, TROUBLES } from './rows.ts';
import { VerdictBadge } from './verdicts.tsx';

export interface Handlers {
  readonly onOpen: (row: LogRow) => void;
  readonly onDecide: (row: LogRow) => void;
}

function pathOf({ method, url, refusedCertificate }: LogRow): string {
  if (method === 'CONNECT') return refusedCertificate ? "The client refused Privet's certificate" : 'Encrypted tunnel';
  return `${method} ${url.replace(/^\w+:\/\/[^/]*/, '')}`;
}

/** What Privet did, in two short lines. */
function whatHappened({ rule, reason, filters, headerChanges = [], ...row }: LogRow): (string | undefined)[] {
  if (row.refusedCertificate) return ['HTTPS inspection', 'Exempt the host to let it through'];
  if (row.inspectionTrouble) return ['Inspection is the likely cause', TROUBLES[row.inspectionTrouble]];
  if (row.refusedPort) {
    return [
      `Port ${row.refusedPort} is not allowed`,
      rule ? `limit-connect in ${describeSource(rule)}` : 'limit-connect',
    ];
  }
  if (row.verdict === 'failed' || (!rule && reason)) return [reason];
  if (rule && row.verdict === 'redirected') return [`To ${reason}`, describeSource(rule)];
  if (rule && row.verdict === 'blocked') return [rule.text, describeSource(rule)];
  const changes = [
    ...(filters.length > 0 ? [`${counted(filters.length, 'filter')} hit`] : []),
    ...(row.pageRules?.rules.length ? [counted(row.pageRules.rules.length, 'page rule')] : []),
    ...(headerChanges.length > 0 ? [`${counted(headerChanges.length, 'header')} changed`] : []),
  ];
  return [reason ?? rule?.text, changes.join(', ') || (rule && describeSource(rule))];
}

function RowAction({ row, onDecide }: { readonly row: LogRow } & Pick<Handlers, 'onDecide'>): ReactNode {
  if (needsExemption(row)) return <ExemptButton host={row.host} />;
  if (row.refusedPort) return <AllowPortButton row={row} />;
  const verb = row.verdict === 'blocked' || row.verdict === 'redirected' ? 'Allow' : 'Block';
  return (
    <Button size="xs" variant="default" aria-label={`${verb} ${row.host}`} onClick={() => onDecide(row)}>
      {verb}
    </Button>
  );
}

function Row({ row, times, onOpen, onDecide }: Repeated & Handlers): ReactNode {
  const { canEdit } = useSession();
  const [what, where] = whatHappened(row);
  return (
    <tr
      data-verdict={row.verdict}
      data-explains={row.verdict === 'failed' || needsExemption(row) || row.refusedPort !== undefined}
    >
      <td className="log-time">
        {formatMoment(row.time)}
        {row.device && <small className="log-device">{row.device}</small>}
      </td>
      <td className="log-verdict">
        <VerdictBadge row={row} />
        <small>{[row.status, times > 1 && `${formatCount(times)} times`].filter(Boolean).join(' · ')}</small>
      </td>
      <td className="log-request">
        <button type="button" aria-haspopup="dialog" onClick={() => onOpen(row)}>
          <strong>{row.refusedPort ? `${row.host}:${row.refusedPort}` : row.host}</strong> <small>{pathOf(row)}</small>
        </button>
      </td>
      <td className="log-cause">
        <span>{what}</span> <small>{where}</small>
      </td>
      <td className="log-client" title={row.client}>
        {row.device ?? row.client}
      </td>
      <td className="log-action">{canEdit && <RowAction row={row} onDecide={onDecide} />}</td>
    </tr>
  );
}

export function RequestTable({ rows, ...handlers }: { readonly rows: readonly LogRow[] } & Handlers): ReactNode {
  return (
    <table className="log-table" aria-label="Requests">
      <thead>
        <tr>
          <th className="log-time">Time</th>
          <th className="log-verdict">Verdict</th>
          <th>Request</th>
          <th className="log-cause">Rule and changes</th>
          <th className="log-client">Client</th>
          <th className="log-action">
            <VisuallyHidden>Change</VisuallyHidden>
          </th>
        </tr>
      </thead>
      <tbody>
        {foldRepeats(rows).map((repeated) => (
          <Row key={repeated.row.id} {...repeated} {...handlers} />
        ))}
      </tbody>
    </table>
  );
}
