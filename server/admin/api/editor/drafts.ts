import type { DraftsBody } from '../../../../shared/api/editor.ts';
import type { Diagnostic } from '../../../../shared/syntax/diagnostics.ts';
import { addsOrChangesExternalFilter } from '../../../../shared/syntax/edit/external-filters.ts';
import { decodeFile, encodeFile } from '../../../config/encoding.ts';
import { type FileEdit, type LiveConfig, SaveError } from '../../../config/live-config.ts';
import type { LoadResult } from '../../../config/load.ts';
import { filesOfKind } from '../../../config/snapshot.ts';
import { ApiError } from '../route.ts';
import { type RuleFiles, versionOf } from './rule-files.ts';

export interface Draft extends FileEdit {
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

/** A character above 255, or a start that looks like a byte-order mark, would make the file differ from what was checked. */
function readsBackTheSame({ base, text }: FileEdit): boolean {
  try {
    return decodeFile(encodeFile({ text, encoding: base.encoding })).text === text;
  } catch {
    return false;
  }
}

/** Why a draft may not be saved from the browser, however well it loads. */
function refusalsOf(config: LiveConfig, drafts: readonly Draft[]): Diagnostic[] {
  const filterPaths = filesOfKind(config.snapshot, 'filter').map(({ path }) => path);
  return drafts.flatMap((draft) => {
    const { path } = draft.base;
    const refuse = (message: string): Diagnostic[] => [
      { severity: 'error', file: path, line: 0, message, excerpt: '' },
    ];
    if (!readsBackTheSame(draft)) return refuse("the text cannot be stored in this file's encoding");
    if (filterPaths.includes(path) && addsOrChangesExternalFilter(draft.base.text, draft.text)) {
      return refuse('an external filter runs a program, so it cannot be written or changed from the browser');
    }
    return [];
  });
}

/** Loads the drafts as saving would. There is no snapshot where saving would be refused. */
export async function previewDrafts(
  config: LiveConfig,
  drafts: readonly Draft[],
): Promise<Pick<LoadResult, 'snapshot' | 'diagnostics'>> {
  const refusals = refusalsOf(config, drafts);
  if (refusals.length > 0) return { diagnostics: refusals };
  return config.preview(new Map(drafts.map(({ base, text }) => [base.path, text])));
}

export async function save(config: LiveConfig, drafts: readonly Draft[]): Promise<void> {
  const stale = drafts.find(({ base, version }) => versionOf(base.text) !== version);
  if (stale) throw new SaveError('conflict', `${stale.base.name} has changed on disk. Nothing was saved.`);
  const [refusal] = refusalsOf(config, drafts);
  if (refusal) throw new ApiError(403, `Nothing was saved. ${refusal.file}: ${refusal.message}.`);
  await config.save(drafts, `Edited ${drafts.map(({ base }) => base.name).join(' and ')}`);
}
