import { ACTIONS, type ActionName } from '../../actions/catalogue.ts';
import { type Aliases, mergeChanges } from '../../actions/interpret.ts';
import { findAction } from '../../actions/spellings.ts';
import type { ActionToken } from '../action-list.ts';
import { changesOf } from './aliases.ts';

/** What a list of actions says about one action in its own words, aliases aside. */
export interface ActionSetting {
  readonly mode: 'on' | 'off' | 'unchanged';
  /** When on: the parameter, or the values of a multi-value action in their order. */
  readonly values: readonly string[];
  /** The single values of a multi-value action that are turned off. With none, `off` turns off all. */
  readonly removed: readonly string[];
  /** When on: the values of earlier sections are dropped first. */
  readonly replaces: boolean;
}

export function isAliasToken({ word }: ActionToken, aliases: Aliases): boolean {
  const lower = word.toLowerCase();
  return aliases.has(lower) && !(/^[+-]/.test(lower) && findAction(lower.slice(1)));
}

/** The action that a word names, under any of its spellings. Undefined for an alias. */
export function actionOf(token: ActionToken, aliases: Aliases): ActionName | undefined {
  if (isAliasToken(token, aliases)) return undefined;
  const [name] = changesOf(token, aliases)?.keys() ?? [];
  return name;
}

export function readSetting(tokens: readonly ActionToken[], name: ActionName, aliases: Aliases): ActionSetting {
  const own = tokens.filter((token) => actionOf(token, aliases) === name);
  const change = mergeChanges(own.map((token) => changesOf(token, aliases) ?? new Map())).get(name);
  const plain = { values: [], removed: [], replaces: false };
  if (!change) return { ...plain, mode: 'unchanged' };
  if (change.type === 'off') return { ...plain, mode: 'off' };
  if (change.type === 'edit') {
    return { ...plain, mode: change.add.length > 0 ? 'on' : 'off', values: change.add, removed: change.remove };
  }
  return { ...plain, mode: 'on', values: change.values, replaces: ACTIONS[name].kind === 'multi' };
}

function tokensFor(name: ActionName, { mode, values, removed, replaces }: ActionSetting): ActionToken[] {
  const each = (sign: string, list: readonly string[]): ActionToken[] =>
    list.filter((parameter) => parameter !== '').map((parameter) => ({ word: sign + name, parameter }));
  const allOff = [{ word: `-${name}` }];
  const someOff = each('-', removed);
  const on = each('+', values);
  if (mode === 'unchanged') return [];
  if (mode === 'off') return someOff.length > 0 ? someOff : allOff;
  if (ACTIONS[name].kind === 'multi') return [...(replaces ? allOff : someOff), ...on];
  return on.length > 0 ? on : [{ word: `+${name}` }];
}

/** The list with one action set anew: in its old place, unless an alias further on would overrule it there. */
export function writeSetting(
  tokens: readonly ActionToken[],
  name: ActionName,
  setting: ActionSetting,
  aliases: Aliases,
): ActionToken[] {
  const isOwn = (token: ActionToken): boolean => actionOf(token, aliases) === name;
  const others = tokens.filter((token) => !isOwn(token));
  const oldPlace = tokens.findIndex(isOwn);
  const lastRival = others.findLastIndex((token) => changesOf(token, aliases)?.has(name));
  const place = oldPlace < 0 ? others.length : Math.max(oldPlace, lastRival + 1);
  return others.toSpliced(place, 0, ...tokensFor(name, setting));
}

/** The list with just these aliases. New ones go in front of the actions, which then have the last word. */
export function writeAliases(
  tokens: readonly ActionToken[],
  names: readonly string[],
  aliases: Aliases,
): ActionToken[] {
  const kept = tokens.filter((token) => !isAliasToken(token, aliases) || names.includes(token.word.toLowerCase()));
  const added = names.filter((name) => !kept.some(({ word }) => word.toLowerCase() === name));
  const place = kept.findLastIndex((token) => isAliasToken(token, aliases)) + 1;
  return kept.toSpliced(place, 0, ...added.map((word) => ({ word })));
}
