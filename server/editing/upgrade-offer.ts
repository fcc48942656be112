import { createHash } from 'node:crypto';
import type { Offer } from '../../shared/api/upgrade.ts';
import { compileActions } from '../../shared/rules/actions-compiler.ts';
import { applyPreset, findDefaultsSection, findPreset, presetInForce } from '../../shared/rules/presets.ts';
import { newSince } from '../../shared/syntax/diagnostics.ts';
import type { Merged } from '../../shared/syntax/edit/merge.ts';
import { diffLines } from '../../shared/syntax/line-diff.ts';
import type { LiveConfig } from '../config/live-config.ts';
import type { Snapshot } from '../config/snapshot.ts';
import type { FileEdit } from '../config/unsafe-edits.ts';
import { type Editions, findOrigin, UPGRADED_FILES } from './editions.ts';
import { mergeEditions } from './merge-editions.ts';

type UpgradeEdit = FileEdit & Merged;

function mergeFiles(snapshot: Snapshot, { record, shipped }: Editions): UpgradeEdit[] {
  return UPGRADED_FILES.flatMap((name) => {
    const origin = findOrigin(snapshot, name, record);
    // After a downgrade the user's file is the newer one.
    if (!origin || record.indexOf(origin.edition) >= record.indexOf(shipped)) return [];
    const merged = mergeEditions(origin.file, origin.edition[name], shipped[name]);
    return merged.text === origin.file.text ? [] : [{ base: origin.file, ...merged }];
  });
}

/** Defaults that are a preset become what that preset is after the edits. Custom ones stay. */
function withPresetRenewed({ rules, files }: Snapshot, edits: UpgradeEdit[]): UpgradeEdit[] {
  const name = presetInForce(rules.files);
  const editOf = (path: string): UpgradeEdit | undefined => edits.find(({ base }) => base.path === path);
  const upgraded = rules.files.map((each) => {
    const edit = editOf(each.file);
    return edit ? compileActions(each.file, edit.text) : each;
  });
  if (!name || presetInForce(upgraded) === name) return edits;
  const preset = findPreset(upgraded, name);
  const defaults = findDefaultsSection(upgraded);
  const base = files.find(({ path }) => path === defaults?.file);
  if (!preset || !defaults || !base) return edits;
  const edit = editOf(base.path) ?? { base, text: base.text, overlaps: 0 };
  const renewed = { ...edit, text: applyPreset(edit.text, defaults, preset) };
  return edits.includes(edit) ? edits.with(edits.indexOf(edit), renewed) : [...edits, renewed];
}

/** The user's files with what has changed in the shipped ones since. Empty where there is nothing to offer. */
export function planUpgrade(snapshot: Snapshot, editions: Editions): UpgradeEdit[] {
  const { record, shipped } = editions;
  if (record[0] === shipped || !findOrigin(snapshot, 'default.action', record)) return [];
  return withPresetRenewed(snapshot, mergeFiles(snapshot, editions));
}

/** Changes with either side, so that only what was shown gets saved. */
export function idOf(edits: readonly UpgradeEdit[]): string {
  const texts = edits.flatMap(({ base, text }) => [base.text, text]);
  return createHash('sha256').update(JSON.stringify(texts)).digest('hex');
}

export async function describeOffer(config: LiveConfig, edits: readonly UpgradeEdit[]): Promise<Offer> {
  const known = config.snapshot.diagnostics;
  const { diagnostics } = await config.preview(edits);
  return {
    id: idOf(edits),
    files: edits.map(({ base, text, overlaps }) => ({ name: base.name, diff: diffLines(base.text, text), overlaps })),
    diagnostics: newSince(known, diagnostics),
  };
}
