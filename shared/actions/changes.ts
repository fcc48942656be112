import { type ActionToken, printActionToken } from '../syntax/action-list.ts';
import { ACTIONS, type ActionName } from './catalogue.ts';

/** What a section or alias does to one action. Only multi-value actions are edited; a boolean one is set to no values. */
export type ActionChange =
  | { readonly type: 'off' }
  | { readonly type: 'set'; readonly values: readonly string[] }
  | { readonly type: 'edit'; readonly remove: readonly string[]; readonly add: readonly string[] };

export type ActionChanges = ReadonlyMap<ActionName, ActionChange>;

export const OFF: ActionChange = { type: 'off' };

/**
 * What a section's changes come to. Click identifiers tell a site where one came from, as the referrer does, so
 * `-hide-referrer` leaves both alone. That way a `fragile` alias which knows only Privoxy's actions still spares a site.
 */
export function withImpliedChanges(changes: ActionChanges): ActionChanges {
  const showsOrigin = changes.get('hide-referrer')?.type === 'off' && !changes.has('strip-click-ids');
  return showsOrigin ? new Map([...changes, ['strip-click-ids', OFF]]) : changes;
}

/** Values keep the place where they were first enabled. */
function edited(values: readonly string[], remove: readonly string[], add: readonly string[]): string[] {
  return [...new Set([...values.filter((value) => !remove.includes(value)), ...add])];
}

/** The values of an action after a change; undefined where it is off. */
export function applyChange(
  values: readonly string[] | undefined,
  change: ActionChange,
): readonly string[] | undefined {
  if (change.type === 'off') return undefined;
  if (change.type === 'set') return change.values;
  const result = edited(values ?? [], change.remove, change.add);
  return result.length > 0 ? result : undefined;
}

/** The one change that stands for `earlier` and then `later` within a section. */
export function combineChanges(earlier: ActionChange | undefined, later: ActionChange): ActionChange {
  if (earlier === undefined || later.type !== 'edit') return later;
  if (earlier.type !== 'edit') {
    const values = applyChange(applyChange(undefined, earlier), later);
    return values ? { type: 'set', values } : OFF;
  }
  return {
    type: 'edit',
    remove: edited(earlier.remove, later.add, later.remove),
    add: edited(earlier.add, later.remove, later.add),
  };
}

function tokensOf(name: ActionName, change: ActionChange): ActionToken[] {
  const each = (sign: string, values: readonly string[]): ActionToken[] =>
    values.map((parameter) => ({ word: sign + name, parameter }));
  if (change.type === 'off') return [{ word: `-${name}` }];
  if (change.type === 'edit') return [...each('-', change.remove), ...each('+', change.add)];
  if (ACTIONS[name].kind === 'multi') return [{ word: `-${name}` }, ...each('+', change.values)];
  return change.values.length > 0 ? each('+', change.values) : [{ word: `+${name}` }];
}

/** The changes as they would be written in a file, an action a word, with no aliases. */
export function printChanges(changes: ActionChanges): string[] {
  return [...changes].flatMap(([name, change]) => tokensOf(name, change)).map(printActionToken);
}
