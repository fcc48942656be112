import { type CheckReport, checkRules } from '../../shared/lint/check-rules.ts';
import type { RegexGuard } from '../../shared/rules/regex-guard.ts';
import { runPolitely } from '../base/run-politely.ts';
import { filesOfKind, type Snapshot } from './snapshot.ts';

const reports = new WeakMap<Snapshot, Promise<CheckReport>>();

/** What `privet check` and the app find beyond the snapshot's own diagnostics. Worked out once for each. */
export function checkSnapshot(snapshot: Snapshot, guard: RegexGuard): Promise<CheckReport> {
  const known = reports.get(snapshot);
  if (known) return known;
  const steps = checkRules({
    rules: snapshot.rules,
    actionsTexts: filesOfKind(snapshot, 'actions'),
    filters: [...snapshot.filterFiles.values()].flatMap((file) => file.filters),
    clientTags: [...snapshot.settings.clientTags.keys()],
    guard,
  });
  const report = runPolitely(steps);
  reports.set(snapshot, report);
  return report;
}
