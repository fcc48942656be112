import { createHash } from 'node:crypto';
import type { Offer } from '../../shared/api/upgrade.ts';
import { compileActions } from '../../shared/rules/actions-compiler.ts';
import { findDefaultsSection } from '../../shared/rules/presets.ts';
import { type Merged, mergeTexts } from '../../shared/syntax/edit/merge.ts';
import { diffLines } from '../../shared/syntax/line-diff.ts';
import { lineEndOf, scanLines } from '../../shared/syntax/lines.ts';
import type { LiveConfig } from '../config/live-config.ts';
import type { Snapshot } from '../config/snapshot.ts';
import type { SourceFile } from '../config/source-files.ts';
import type { FileEdit } from '../config/unsafe-edits.ts';
import { type Editions, findOrigin, UPGRADED_FILES } from './editions.ts';

type UpgradeEdit = FileEdit & Merged;

function headingOfDefaults(text: string): { line: number; raw: string } | undefined {
  const line = findDefaultsSection([compileActions('default.action', text)])?.line;
  const heading = [...scanLines(text)].find(({ number }) => number === line);
  return heading && { line: heading.number, raw: heading.raw };
}

function withDefaultsHeading(text: string, raw: string): string {
  const line = headingOfDefaults(text)?.line;
  return Array.from(scanLines(text), (each) => (each.number === line ? raw : each.raw)).join('');
}

/** Both editions first get the user's line ends and defaults, so that the merge leaves those alone. */
function mergeInto(own: SourceFile, earlier: string, shipped: string): Merged {
  const defaults = own.kind === 'actions' ? headingOfDefaults(own.text) : undefined;
  const adapt = (edition: string): string => {
    const text = edition.replace(/\r?\n/g, lineEndOf(own.text));
    return defaults ? withDefaultsHeading(text, defaults.raw) : text;
  };
  return mergeTexts(adapt(earlier), adapt(shipped), own.text);
}

/** The user's files with what has changed in the shipped ones since. Empty where there is nothing to offer. */
export function planUpgrade(snapshot: Snapshot, { record, shipped }: Editions): UpgradeEdit[] {
  if (record[0] === shipped || !findOrigin(snapshot, 'default.action', record)) return [];
  return UPGRADED_FILES.flatMap((name) => {
    const origin = findOrigin(snapshot, name, record);
    // After a downgrade the user's file is the newer one.
    if (!origin || record.indexOf(origin.edition) >= record.indexOf(shipped)) return [];
    const merged = mergeInto(origin.file, origin.edition[name], shipped[name]);
    return merged.text === origin.file.text ? [] : [{ base: origin.file, ...merged }];
  });
}

/** Changes with either side, so that only what was shown gets saved. */
export function idOf(edits: readonly UpgradeEdit[]): string {
  const texts = edits.flatMap(({ base, text }) => [base.text, text]);
  return createHash('sha256').update(JSON.stringify(texts)).digest('hex');
}

export async function describeOffer(config: LiveConfig, edits: readonly UpgradeEdit[]): Promise<Offer> {
  const known = new Set(config.snapshot.diagnostics.map(({ file, message }) => file + message));
  const { diagnostics } = await config.preview(new Map(edits.map(({ base, text }) => [base.path, text])));
  return {
    id: idOf(edits),
    files: edits.map(({ base, text, overlaps }) => ({ name: base.name, diff: diffLines(base.text, text), overlaps })),
    diagnostics: diagnostics.filter(({ file, message }) => !known.has(file + message)),
  };
}
