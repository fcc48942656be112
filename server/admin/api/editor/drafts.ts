import type { DraftsBody } from '../../../../shared/api/editor.ts';
import { type LiveConfig, SaveError } from '../../../config/live-config.ts';
import type { LoadResult } from '../../../config/load.ts';
import type { FileEdit } from '../../../config/unsafe-edits.ts';
import { findUnsafeEdits } from '../../../config/unsafe-edits.ts';
import { ApiError } from '../../visit/api-error.ts';
import { type RuleFiles, versionOf } from './rule-files.ts';

interface Draft extends FileEdit {
  /** The version that the draft was made from. */
  readonly version: string;
}

export async function readDrafts(files: RuleFiles, body: DraftsBody): Promise<Draft[]> {
  const drafts: Draft[] = [];
  for (const { f, version, text } of body.drafts) {
    const base = await files.read(await files.find(f));
    if (drafts.some((draft) => draft.base.path === base.path)) throw new ApiError(400, `${base.name} is given twice.`);
    drafts.push({ base, version, text });
  }
  return drafts;
}

/** Loads the drafts as saving would. There is no snapshot where saving would be refused. */
export async function previewDrafts(
  config: LiveConfig,
  drafts: readonly Draft[],
): Promise<Pick<LoadResult, 'snapshot' | 'diagnostics'>> {
  const refusals = findUnsafeEdits(config.snapshot, drafts);
  if (refusals.length > 0) return { diagnostics: refusals };
  return config.preview(drafts);
}

export async function save(config: LiveConfig, drafts: readonly Draft[]): Promise<void> {
  const stale = drafts.find(({ base, version }) => versionOf(base.text) !== version);
  if (stale) throw new SaveError('conflict', `${stale.base.name} has changed on disk. Nothing was saved.`);
  const [refusal] = findUnsafeEdits(config.snapshot, drafts);
  if (refusal) throw new ApiError(403, `Nothing was saved. ${refusal.file}: ${refusal.message}.`);
  await config.save(drafts, `Edited ${drafts.map(({ base }) => base.name).join(' and ')}`);
}
