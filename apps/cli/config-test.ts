import { loadConfiguration } from '../../server/config/load.ts';
import { type Diagnostic, formatDiagnostic, type Severity } from '../../shared/syntax/diagnostics.ts';
import { counted } from '../../shared/text/words.ts';

/** Such as "1 error, 0 warnings". */
export function tally(diagnostics: readonly Diagnostic[]): string {
  const count = (severity: Severity): string =>
    counted(diagnostics.filter((each) => each.severity === severity).length, severity);
  return `${count('error')}, ${count('warning')}`;
}

/** Lists all that is wrong with the files, and gives the exit status. */
export async function testConfiguration(configPath: string): Promise<number> {
  const { snapshot, diagnostics } = await loadConfiguration(configPath);
  for (const diagnostic of diagnostics) console.error(formatDiagnostic(diagnostic));
  console.log(`${configPath}: ${snapshot ? 'usable' : 'not usable'}; ${tally(diagnostics)}`);
  return snapshot ? 0 : 1;
}
