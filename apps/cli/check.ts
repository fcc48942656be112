import { resolve } from 'node:path';
import { Log } from '../../server/base/log.ts';
import { createRegexGuard } from '../../server/base/regex-guard.ts';
import { checkSnapshot } from '../../server/config/check-snapshot.ts';
import { loadConfiguration } from '../../server/config/load.ts';
import type { Snapshot } from '../../server/config/snapshot.ts';
import { ListCompiler } from '../../server/lists/compile/off-thread.ts';
import { isUserList, needsCompiling, wantedLists } from '../../server/lists/list-files.ts';
import { findingsOf } from '../../server/lists/own-findings.ts';
import { type Diagnostic, formatDiagnostic } from '../../shared/syntax/diagnostics.ts';
import { COMMON_OPTIONS, readArguments, UsageError } from './arguments.ts';
import { tally } from './config-test.ts';
import { printJson } from './load-files.ts';
import { configToRead } from './user-config.ts';

async function checkUserList(snapshot: Snapshot): Promise<Diagnostic[]> {
  // The state folder holds only downloads.
  const list = wantedLists(snapshot, '').filter(needsCompiling).find(isUserList);
  return list ? findingsOf(list.path, await new ListCompiler(new AbortController().signal).inspect(list)) : [];
}

/** `privet check` */
export async function checkCommand(args: string[]): Promise<number> {
  const { values, positionals } = readArguments(args, COMMON_OPTIONS);
  if (positionals.length > 0) throw new UsageError('name the main configuration with --config FILE');
  const config = resolve(values.config ?? configToRead());
  const { snapshot, diagnostics } = await loadConfiguration(config);
  const report = snapshot && (await checkSnapshot(snapshot, createRegexGuard(new Log())));
  const findings = [...diagnostics, ...(report?.findings ?? []), ...(snapshot ? await checkUserList(snapshot) : [])];
  const isClean = findings.every(({ severity }) => severity === 'notice');
  if (values.json) {
    printJson({ config, isClean, findings, expectations: report?.expectations ?? null });
  } else {
    for (const finding of findings) console.log(formatDiagnostic(finding));
    const outcome = report
      ? `${report.expectations.met} of ${report.expectations.total} expectations met`
      : 'the files do not load, so nothing more was checked';
    console.log(`${config}: ${tally(findings)}; ${outcome}`);
  }
  return isClean ? 0 : 1;
}
