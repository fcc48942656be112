import { ActionSet } from '../actions/action-set.ts';
import { printChanges } from '../actions/changes.ts';
import { parseActionsFile, printActionsFile } from '../syntax/actions-file.ts';
import { findComment, LINE_END, lineEndOf, type SourceLine } from '../syntax/lines.ts';
import type { ActionsFile, Section } from './actions-compiler.ts';

export const PRESET_NAMES = ['Cautious', 'Medium', 'Advanced'] as const;

export type PresetName = (typeof PRESET_NAMES)[number];

/** Newer installations keep their defaults in the first of these, older ones in the second. */
const DEFAULTS_FILES = [/(^|[\\/])match-all\.action$/, /(^|[\\/])default\.action$/];

/** The section whose pattern is `standard.NAME`, in any file. */
export function findPreset(files: readonly ActionsFile[], name: PresetName): Section | undefined {
  const pattern = `standard.${name}`;
  return files.flatMap((file) => file.sections).find(({ rules }) => rules.some((rule) => rule.text === pattern));
}

/** The first section whose only pattern is `/`, in match-all.action or default.action. */
export function findDefaultsSection(files: readonly ActionsFile[]): Section | undefined {
  return DEFAULTS_FILES.flatMap((name) => files.filter(({ file }) => name.test(file)))
    .flatMap((file) => file.sections)
    .find(({ rules }) => rules.length === 1 && rules[0]?.text === '/');
}

/** The actions that a section enables when nothing came before it. */
export function actionsOf(section: Section): ActionSet {
  return ActionSet.empty().with(section.changes);
}

/** The preset that enables just what the defaults section does; undefined where the defaults are custom. */
export function presetInForce(files: readonly ActionsFile[]): PresetName | undefined {
  const defaults = findDefaultsSection(files);
  if (!defaults) return undefined;
  const wanted = actionsOf(defaults).describe().join('\n');
  return PRESET_NAMES.find((name) => {
    const preset = findPreset(files, name);
    return preset !== undefined && actionsOf(preset).describe().join('\n') === wanted;
  });
}

/** What follows the closing brace of a heading: white space, a comment and the line end. */
function tailOf({ raw }: SourceLine): string {
  const lineEnd = /(\r\n|\r|\n)?$/.exec(raw)?.[0] ?? '';
  const physicalLines = raw.slice(0, raw.length - lineEnd.length).split(LINE_END);
  const lastLine = physicalLines.at(-1) ?? '';
  const comment = findComment(lastLine);
  const brace = lastLine.lastIndexOf('}', comment < 0 ? lastLine.length : comment);
  return lastLine.slice(brace + 1) + lineEnd;
}

/**
 * The text of the defaults' file with the preset's actions in the heading of the defaults section, and every other
 * byte as it was. Aliases are written out, since the preset's file has its own.
 */
export function applyPreset(text: string, defaults: Section, preset: Section): string {
  const document = parseActionsFile(text);
  const blocks = document.blocks.map((block) => {
    if (block.heading.number !== defaults.line) return block;
    const lineEnd = lineEndOf(block.heading.raw);
    const lines = ['{', ...printChanges(preset.changes), '}'];
    const raw = lines.join(` \\${lineEnd}`) + tailOf(block.heading);
    return { ...block, heading: { ...block.heading, raw } };
  });
  return printActionsFile({ ...document, blocks });
}
