// The start of every script that Privet puts into a page. It can import no code, as it is what loads the modules.
import type { Json, PageCall } from '../../shared/page/call.ts';

interface Exports {
  default?: (...args: readonly Json[]) => void;
}

type Definition = (load: (name: string) => Exports, exports: Exports) => void;

/** What fails must stop nothing else, and must not show in the page's error reports. */
function attempt(work: () => void): void {
  try {
    work();
  } catch {}
}

export default function run(definitions: Readonly<Record<string, Definition>>, calls: readonly PageCall[]): void {
  const loaded: Record<string, Exports> = {};
  const load = (name: string): Exports => {
    const known = loaded[name];
    if (known) return known;
    const exports: Exports = {};
    loaded[name] = exports;
    definitions[name]?.(load, exports);
    return exports;
  };
  // A module takes hold of the built-ins that it needs as it loads, and a call may set traps on those.
  for (const { module } of calls) attempt(() => load(module));
  for (const { module, args } of calls) attempt(() => load(module).default?.(...args));
}
