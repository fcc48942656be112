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
