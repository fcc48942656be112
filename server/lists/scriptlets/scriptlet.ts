import type { PageCall } from '../../../shared/page/call.ts';
import type { Rule, ScriptletModule } from '../../../shared/scriptlets/rules.ts';

export interface Scriptlet {
  /** The full name, then its aliases. */
  readonly names: readonly [string, ...string[]];
  readonly needsTrust?: boolean;
  /** Refuses arguments with which the scriptlet would have no effect. */
  readonly read: (args: readonly string[]) => PageCall;
}

export function call<Module extends ScriptletModule>(module: Module, rule: Rule<Module>): PageCall {
  return { module: `scriptlets/${module}`, args: [rule] };
}

/** A scriptlet, and its twin with "trusted-" before the name, which may do more. */
export function withTrustedTwin(
  [name, ...aliases]: Scriptlet['names'],
  read: (args: readonly string[], isTrusted: boolean) => PageCall,
  twinAliases: readonly string[] = [],
): Scriptlet[] {
  return [
    { names: [name, ...aliases], read: (args) => read(args, false) },
    { names: [`trusted-${name}`, ...twinAliases], needsTrust: true, read: (args) => read(args, true) },
  ];
}
