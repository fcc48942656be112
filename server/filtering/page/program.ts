import { readFileSync } from 'node:fs';
import type { PageCall } from '../../../shared/page/call.ts';

/** A module of web/page/, compiled to the body of a function of `require` and `exports`. */
interface PageModule {
  readonly code: string;
  readonly needs: readonly string[];
}

/** Written by scripts/page-modules.mjs. */
const MODULES_FILE = new URL('./modules.json', import.meta.url);

let modules: ReadonlyMap<string, PageModule> | undefined;

function moduleNamed(name: string): PageModule {
  modules ??= new Map(Object.entries(JSON.parse(readFileSync(MODULES_FILE, 'utf8'))));
  const found = modules.get(name);
  if (!found) throw new Error(`web/page/ has no module ${name}`);
  return found;
}

/** JSON in plain ASCII and without "<", which reads the same in every charset and cannot end a script element. */
function toLiteral(value: unknown): string {
  const toEscape = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return JSON.stringify(value).replace(/[^ -;=-~]/g, toEscape);
}

/** The names of the modules that these calls need. */
export function modulesFor(calls: readonly PageCall[]): Set<string> {
  const names = new Set(calls.map(({ module }) => module));
  // A set also visits what is added on the way.
  for (const name of names) for (const needed of moduleNamed(name).needs) names.add(needed);
  return names;
}

/** A script that makes these calls in order. It holds the modules that they need, and no other. */
export function pageProgram(calls: readonly PageCall[]): string {
  const definitions = [...modulesFor(calls)].map((name) => `"${name}":(require,exports)=>{${moduleNamed(name).code}}`);
  const run = `(exports=>{${moduleNamed('run').code};return exports.default})({})`;
  return `(()=>{"use strict";${run}({${definitions.join()}},${toLiteral(calls)})})()`;
}
