// Works out, writes and takes back the narrowest exceptions for the culprits of a search.

import { quickPattern } from '../../shared/rules/quick-rule.ts';
import { appendSection, removeFromSection } from '../../shared/syntax/edit/plain-sections.ts';
import { endLastLine, lineEndOf, scanLines } from '../../shared/syntax/lines.ts';
import { type LiveConfig, SaveError } from '../config/live-config.ts';
import type { Snapshot } from '../config/snapshot.ts';
import type { SourceFile } from '../config/source-files.ts';
import { fileToOverrule, readFromDisk } from '../editing/rule-files.ts';
import type { Case } from './search.ts';

/** As bytes. One for user.list has no heading. */
export interface Exception {
  readonly file: SourceFile | undefined;
  readonly heading?: string;
  readonly lines: readonly string[];
}

export interface WrittenFile {
  readonly before: SourceFile;
  readonly after: string;
  readonly exceptions: readonly Exception[];
}

/** More paths or hosts than this are likely to be made up anew for each load. */
const MAX_LINES = 5;

/** Undefined where one is missing, or where they are too many. */
function fewLines(lines: readonly (string | undefined)[]): string[] | undefined {
  const distinct = [...new Set(lines)];
  const given = distinct.filter((line) => line !== undefined);
  return given.length === distinct.length && given.length <= MAX_LINES ? given : undefined;
}

function patternsFor({ suspect: { remedy, site }, scenes }: Case): string[] {
  const paths = scenes.map(({ target, isTunnel }) => (isTunnel ? undefined : quickPattern(target, 'url')));
  const hosts = scenes.map(({ target }) => {
    const host = quickPattern(target, 'host');
    return host && remedy.scope === 'port' ? `${host}:${target.port}` : host;
  });
  const wholeSite = /^[\w.-]+$/.test(site) ? [`.${site}`] : [];
  const byPath = remedy.scope === 'url' ? fewLines(paths) : undefined;
  return byPath ?? fewLines(hosts) ?? wholeSite;
}

/** One for each address, or else one for each host. */
function listRulesFor({ suspect: { remedy }, scenes }: Case): string[] | undefined {
  const wholeHosts = scenes.map((scene) => ({ ...scene, target: { ...scene.target, path: '' } }));
  const rulesFor = (some: Case['scenes']): string[] | undefined =>
    fewLines(some.map((each) => remedy.listRule?.(each)));
  return rulesFor(scenes) ?? rulesFor(wholeHosts);
}

export function exceptionFor(culprit: Case, snapshot: Snapshot): Exception {
  const { remedy, file } = culprit.suspect;
  const listRules = listRulesFor(culprit);
  if (listRules && snapshot.userList) return { file: snapshot.userList, lines: listRules };
  return { file: fileToOverrule(snapshot, file), heading: `{ ${remedy.words} }`, lines: patternsFor(culprit) };
}

function append(text: string, { heading, lines }: Exception): string {
  const lineEnd = lineEndOf(text);
  if (heading !== undefined) return appendSection(text, heading, lines.join(lineEnd));
  return endLastLine(text, lineEnd) + lines.join(lineEnd) + lineEnd;
}

function remove(text: string, { heading, lines }: Exception): string {
  if (heading !== undefined) return lines.reduce((rest, line) => removeFromSection(rest, heading, line) ?? rest, text);
  const kept = [...scanLines(text)].filter(({ raw }) => !lines.includes(raw.trim()));
  return kept.map(({ raw }) => raw).join('');
}

/** These throw SaveError. */
export async function writeExceptions(
  config: LiveConfig,
  all: readonly Exception[],
  message: string,
): Promise<WrittenFile[]> {
  const files = [...new Set(all.map(({ file }) => file))];
  const written = await Promise.all(
    files.map(async (file): Promise<WrittenFile> => {
      if (!file) throw new SaveError('invalid', 'The configuration names no actions file to write this into.');
      const exceptions = all.filter((exception) => exception.file === file);
      if (exceptions.some(({ lines }) => lines.length === 0)) {
        throw new SaveError('invalid', 'No pattern can be written for this host name.');
      }
      const before = await readFromDisk(file);
      return { before, after: exceptions.reduce(append, before.text), exceptions };
    }),
  );
  await config.save(
    written.map(({ before, after }) => ({ base: before, text: after })),
    message,
  );
  return written;
}

/** Later edits of the files are kept. */
export async function takeBackExceptions(
  config: LiveConfig,
  written: readonly WrittenFile[],
  message: string,
): Promise<void> {
  const changes = written.map(async ({ before, after, exceptions }) => {
    const base = await readFromDisk(before);
    return { base, text: base.text === after ? before.text : exceptions.reduce(remove, base.text) };
  });
  await config.save(await Promise.all(changes), message);
}
