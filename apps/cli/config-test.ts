import { loadConfiguration } from '../../server/config/load.ts';
import { type Diagnostic, formatDiagnostic, type Severity } from '../../shared/syntax/diagnostics.ts';

/** Such as "1 error, 0 warnings". */
export function tally(diagnostics: readonly Diagnostic[]): string {
  const counted = (severity: Severity): string => {
    const count = diagnostics.filter((diagnostic) => diagnostic.severity === severity).length;
    return `${count} ${severity}${count === 1 ? '' : 's'}`;
  };
  return `${counted('error')}, ${counted('warning')}`;
}

/** Lists all that is wrong with the files, and gives the exit status. */
export async function testConfiguration(configPath: string): Promise<number> {
  const { snapshot, diagnostics } = await loadConfiguration(configPath);
  for (const diagnostic of diagnostics) console.error(formatDiagnostic(diagnostic));
  console.log(`${configPath}: ${snapshot ? 'usable' : 'not usable'}; ${tally(diagnostics)}`);
  return snapshot ? 0 : 1;
}
