import type { Diagnostic } from '../../shared/syntax/diagnostics.ts';
import { addsOrChangesExternalFilter } from '../../shared/syntax/edit/external-filters.ts';
import { decodeFile, encodeFile } from './encoding.ts';
import { filesOfKind, type Snapshot } from './snapshot.ts';
import type { SourceFile } from './source-files.ts';

export interface FileEdit {
  /** The file as the edit found it. The save is refused where the disk no longer holds this text. */
  readonly base: SourceFile;
  readonly text: string;
}

/** A character above 255, or a start that looks like a byte-order mark, would make the file differ from what was checked. */
function readsBackTheSame({ base, text }: FileEdit): boolean {
  try {
    return decodeFile(encodeFile({ text, encoding: base.encoding })).text === text;
  } catch {
    return false;
  }
}

/** Why edits may not be saved, however well they load. */
export function findUnsafeEdits(snapshot: Snapshot, edits: readonly FileEdit[]): Diagnostic[] {
  const filterPaths = filesOfKind(snapshot, 'filter').map(({ path }) => path);
  return edits.flatMap((edit) => {
    const { path } = edit.base;
    const refuse = (message: string): Diagnostic[] => [
      { severity: 'error', file: path, line: 0, message, excerpt: '' },
    ];
    if (!readsBackTheSame(edit)) return refuse("the text cannot be stored in this file's encoding");
    if (filterPaths.includes(path) && addsOrChangesExternalFilter(edit.base.text, edit.text)) {
      return refuse('an external filter runs a program, so it cannot be written or changed from the browser');
    }
    return [];
  });
}
