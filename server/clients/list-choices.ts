import type { ListChoice } from '../../shared/devices/device.ts';
import type { Snapshot } from '../config/snapshot.ts';
import { isUserList, needsCompiling, type WantedList, wantedLists } from '../lists/list-files.ts';

/** The lists to compile for a choice, or without one for everyone. user.list holds the user's exceptions, so all get it. */
export function listsFor(snapshot: Snapshot, stateFolder: string, choice: ListChoice | undefined): WantedList[] {
  return wantedLists(snapshot, stateFolder)
    .map((list) => (!choice || isUserList(list) ? list : { ...list, isOn: choice.sources.includes(list.source) }))
    .filter(needsCompiling);
}

/** By the choice's key. A choice that comes to the same as what everyone gets is left out. */
export function listsByChoice(snapshot: Snapshot, stateFolder: string): Map<string, WantedList[]> {
  const pathsOf = (lists: readonly WantedList[]): string => lists.map(({ path }) => path).join('\n');
  const common = pathsOf(listsFor(snapshot, stateFolder, undefined));
  const all = snapshot.devices.listChoices.map(
    (choice) => [choice.key, listsFor(snapshot, stateFolder, choice)] as const,
  );
  return new Map(all.filter(([, lists]) => pathsOf(lists) !== common));
}
