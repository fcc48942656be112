import { type Replaced, restoreVersions } from '../../../shared/api/history.ts';
import { call } from '../../api/client.ts';
import { toastDone, toastWithUndo } from '../../ui/toasts.tsx';

const LIST = new Intl.ListFormat('en');

/** Tells what a restore or an import did, with undo where the earlier texts could be kept. */
export function toastReplaced(verb: string, { changed, skipped, undoIds }: Replaced): void {
  const done = changed.length > 0 ? `${verb} ${LIST.format(changed)}.` : 'The files are already like that.';
  const left =
    skipped.length > 0 ? ` Left out, since the configuration has no such file: ${LIST.format(skipped)}.` : '';
  if (undoIds.length === 0) toastDone(done + left);
  else toastWithUndo(done + left, () => call(restoreVersions, { body: { ids: undoIds } }));
}
