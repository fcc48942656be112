import { LiveConfig } from '../../server/config/live-config.ts';
import { loadConfiguration } from '../../server/config/load.ts';
import { errorsIn, formatDiagnostic } from '../../shared/syntax/diagnostics.ts';

export function printJson(value: unknown): void {
  console.log(JSON.stringify(value, undefined, 2));
}

/** Undefined where the files have errors, which it prints. */
export async function loadFiles(configPath: string, asJson = false): Promise<LiveConfig | undefined> {
  const load = await loadConfiguration(configPath);
  if (load.snapshot) return new LiveConfig(load.snapshot, load);
  const errors = errorsIn(load.diagnostics);
  if (asJson) printJson({ message: 'The files do not load.', diagnostics: errors });
  else console.error(errors.map(formatDiagnostic).join('\n'));
  return undefined;
}
