// Settings that load, as they do in Privoxy, but that shut their owner out.
import type { ActionSet } from '../../shared/actions/action-set.ts';
import type { ActionsFile } from '../../shared/rules/actions-compiler.ts';
import { includesPort, parsePortList } from '../../shared/rules/port-list.ts';
import { actionsOf, findDefaultsSection } from '../../shared/rules/presets.ts';
import type { Diagnostic, Reporter } from '../../shared/syntax/diagnostics.ts';
import type { Settings } from '../../shared/syntax/settings.ts';
import { isLoopback } from '../http/addresses.ts';
import type { AccessList } from './access-list.ts';

/** Privoxy's own Advanced preset does. */
export function blocksHttps(actions: ActionSet): boolean {
  const ports = actions.value('limit-connect');
  return ports !== undefined && !includesPort(parsePortList(ports), 443);
}

export function findBlockedHttps(files: readonly ActionsFile[]): Diagnostic[] {
  const defaults = findDefaultsSection(files);
  if (!defaults || !blocksHttps(actionsOf(defaults))) return [];
  const message = 'the defaults block every HTTPS site, because their limit-connect leaves out port 443';
  return [{ severity: 'warning', file: defaults.file, line: defaults.line, message, excerpt: '' }];
}

export function reportLockedOutMachine(settings: Settings, access: AccessList, reporter: Reporter): void {
  const [firstRule] = settings.accessRules;
  const closed = settings.listenAddresses.find((address) => isLoopback(address.host) && !access.admits(address));
  if (!firstRule || !closed || settings.balancers.length > 0) return;
  const address = closed.host === '::1' ? '[::1]' : closed.host;
  const message = `the access list shuts out this machine's own browser; to let it in, add "permit-access ${address}"`;
  reporter.report('warning', firstRule.source, message);
}
