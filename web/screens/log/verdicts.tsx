import type { ReactNode } from 'react';
import type { LogRow } from '../../../shared/api/request-log.ts';

export const VERDICT_LABELS: Record<LogRow['verdict'], string> = {
  allowed: 'Allowed',
  blocked: 'Blocked',
  redirected: 'Redirected',
  failed: 'Failed',
};

export function VerdictBadge({ row }: { readonly row: LogRow }): ReactNode {
  // A failure is the site's or the network's doing, and should not look like a block.
  const tone = row.verdict === 'failed' ? 'warning' : row.verdict;
  return <span className={`badge ${tone}`}>{VERDICT_LABELS[row.verdict]}</span>;
}
