import type { ActionsFile, Section } from './actions-compiler.ts';

/** The sections with patterns that switch HTTPS inspection on (`set`) or off. */
export function inspectionSections(files: readonly ActionsFile[], type: 'set' | 'off'): Section[] {
  const switches = ({ changes, rules }: Section): boolean =>
    rules.length > 0 && changes.get('https-inspection')?.type === type;
  return files.flatMap(({ sections }) => sections.filter(switches));
}
