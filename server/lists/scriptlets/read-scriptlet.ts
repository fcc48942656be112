import type { PageCall } from '../../../shared/page/call.ts';
import { NEEDS_TRUST, orSkipped, type Skipped } from '../unusable-rule.ts';
import { splitArguments } from './split-arguments.ts';
import { SCRIPTLETS } from './table/index.ts';

const BY_NAME = new Map(SCRIPTLETS.flatMap((scriptlet) => scriptlet.names.map((name) => [name, scriptlet] as const)));

function nameAndArguments(text: string): { name: string; args: string[] } {
  const [name = '', ...args] = splitArguments(text);
  return { name: name.replace(/\.js$/, ''), args };
}

/** Reads what stands between `+js(` and `)`. */
export function readScriptlet(text: string, isTrusted: boolean): { call: PageCall } | Skipped {
  const { name, args } = nameAndArguments(text);
  if (name === '') return { skipped: 'the rule names no scriptlet' };
  const scriptlet = BY_NAME.get(name);
  if (!scriptlet) return { skipped: `the scriptlet ${name} is unknown` };
  if (scriptlet.needsTrust && !isTrusted) return { skipped: NEEDS_TRUST };
  return orSkipped(() => ({ call: scriptlet.read(args) }));
}

/** The same for all spellings of one scriptlet with the same arguments. It is empty for `+js()`. */
export function scriptletKey(text: string): string {
  const { name, args } = nameAndArguments(text);
  if (name === '' && args.length === 0) return '';
  return JSON.stringify([BY_NAME.get(name)?.names[0] ?? name, ...args]);
}
