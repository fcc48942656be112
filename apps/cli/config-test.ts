import { loadConfiguration } from '../../server/config/load.ts';
import { formatDiagnostic, type Severity } from '../../shared/syntax/diagnostics.ts';

/** Lists all that is wrong with the files, and gives the exit status. */
export async function testConfiguration(configPath: string): Promise<number> {
  const { snapshot, diagnostics } = await loadConfiguration(configPath);
  for (const diagnostic of diagnostics) console.error(formatDiagnostic(diagnostic));
  const tally = (severity: Severity): string => {
    const count = diagnostics.filter((diagnostic) => diagnostic.severity === severity).length;
    return `${count} ${severity}${count === 1 ? '' : 's'}`;
  };
  console.log(`${configPath}: ${snapshot ? 'usable' : 'not usable'}; ${tally('error')}, ${tally('warning')}`);
  return snapshot ? 0 : 1;
}
