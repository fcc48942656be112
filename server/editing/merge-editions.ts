import { isDeepStrictEqual } from 'node:util';
import { ACTION_NAMES } from '../../shared/actions/catalogue.ts';
import { type ActionsFile, compileActions, type Section } from '../../shared/rules/actions-compiler.ts';
import { findDefaultsSection, findPreset, PRESET_NAMES, type PresetName } from '../../shared/rules/presets.ts';
import { readSetting, writeSetting } from '../../shared/syntax/edit/action-settings.ts';
import { type Merged, mergeTexts } from '../../shared/syntax/edit/merge.ts';
import { rewriteTokens } from '../../shared/syntax/edit/tokens.ts';
import { lineEndOf, scanLines } from '../../shared/syntax/lines.ts';
import type { SourceFile } from '../config/source-files.ts';

/** The three texts of a merge. */
interface Versions {
  readonly earlier: string;
  readonly shipped: string;
  readonly own: string;
}

type SectionFinder = (files: readonly ActionsFile[]) => Section | undefined;

interface Heading {
  readonly section: Section;
  readonly aliases: ActionsFile['aliases'];
  readonly raw: string;
}

function findHeading(name: string, text: string, find: SectionFinder): Heading | undefined {
  const file = compileActions(name, text);
  const section = find([file]);
  const line = section && [...scanLines(text)].find(({ number }) => number === section.line);
  return section && line && { section, aliases: file.aliases, raw: line.raw };
}

/** With the same heading in all three, the merge of lines leaves it alone. */
function withHeading(name: string, versions: Versions, find: SectionFinder, raw: string): Versions {
  const replace = (text: string): string => {
    const line = findHeading(name, text, find)?.section.line;
    return Array.from(scanLines(text), (each) => (each.number === line ? raw : each.raw)).join('');
  };
  return { earlier: replace(versions.earlier), shipped: replace(versions.shipped), own: replace(versions.own) };
}

/** The user's heading with each action that has changed since, except those that the user has changed too. */
function mergeActions(earlier: Heading, shipped: Heading, own: Heading): string {
  let { tokens } = own.section;
  for (const action of ACTION_NAMES) {
    const isAsEarlier = ({ section }: Heading): boolean =>
      isDeepStrictEqual(section.changes.get(action), earlier.section.changes.get(action));
    if (isAsEarlier(shipped) || !isAsEarlier(own)) continue;
    tokens = writeSetting(tokens, action, readSetting(shipped.section.tokens, action, shipped.aliases), own.aliases);
  }
  return rewriteTokens(own.raw, tokens);
}

/** To the merge of lines a heading is one line, so a preset that the user has edited would get nothing new. */
function settlePreset(name: string, versions: Versions, preset: PresetName): Versions {
  const find: SectionFinder = (files) => findPreset(files, preset);
  const texts = [versions.earlier, versions.shipped, versions.own];
  const [earlier, shipped, own] = texts.map((text) => findHeading(name, text, find));
  if (!earlier || !shipped || !own || own.raw === earlier.raw) return versions;
  return withHeading(name, versions, find, mergeActions(earlier, shipped, own));
}

function settleHeadings(name: string, versions: Versions): Versions {
  const defaults = findHeading(name, versions.own, findDefaultsSection);
  let settled = defaults ? withHeading(name, versions, findDefaultsSection, defaults.raw) : versions;
  for (const preset of PRESET_NAMES) settled = settlePreset(name, settled, preset);
  return settled;
}

/** Brings what has changed between two editions into the user's file, which keeps its line ends and its defaults. */
export function mergeEditions({ name, kind, text }: SourceFile, earlier: string, shipped: string): Merged {
  const adapt = (edition: string): string => edition.replace(/\r?\n/g, lineEndOf(text));
  const versions = { earlier: adapt(earlier), shipped: adapt(shipped), own: text };
  const settled = kind === 'actions' ? settleHeadings(name, versions) : versions;
  return mergeTexts(settled.earlier, settled.shipped, settled.own);
}
