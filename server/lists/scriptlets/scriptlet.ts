import type { PageCall } from '../../../shared/page/call.ts';
import type { Rule, ScriptletModule } from '../../../shared/scriptlets/rules.ts';

export interface Scriptlet {
  /** The full name, then its aliases. */
  readonly names: readonly [string, ...string[]];
  readonly needsTrust?: boolean;
  /** Throws a `Refusal` for arguments with which the scriptlet would have no effect. */
  readonly read: (args: readonly string[]) => PageCall;
}

/** Its message is the reason that the user sees beside the skipped line. */
export class Refusal extends Error {}

export function refuse(reason: string): never {
  throw new Refusal(reason);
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
