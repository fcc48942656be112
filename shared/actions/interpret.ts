import type { ActionToken } from '../syntax/action-list.ts';
import { ParseError } from '../syntax/diagnostics.ts';
import { didYouMean } from '../text/nearest.ts';
import { ACTION_NAMES, ACTIONS, type ActionName } from './catalogue.ts';
import { type ActionChange, type ActionChanges, combineChanges, OFF } from './changes.ts';
import { findAction, findRetiredAction, HEADER_FILTER_SUCCESSORS } from './spellings.ts';

/** The aliases of one file, by lower-case name. */
export type Aliases = ReadonlyMap<string, ActionChanges>;

function enabling(name: ActionName, { word, parameter = '' }: ActionToken): ActionChange {
  const definition = ACTIONS[name];
  if (definition.kind === 'boolean') return { type: 'set', values: [] };
  if (parameter === '') {
    if (definition.parameter?.optional) return { type: 'set', values: [] };
    throw new ParseError(`"${word}" needs a parameter, as in +${name}{${definition.parameter?.example}}`, {
      near: word,
    });
  }
  if (definition.kind === 'parameter') return { type: 'set', values: [parameter] };
  return { type: 'edit', remove: [], add: [parameter] };
}

function disabling(name: ActionName, { parameter = '' }: ActionToken): ActionChange {
  const removesOneValue = ACTIONS[name].kind === 'multi' && parameter !== '' && parameter !== '*';
  return removesOneValue ? { type: 'edit', remove: [parameter], add: [] } : OFF;
}

function builtInChanges(name: ActionName, token: ActionToken): ActionChanges {
  const enables = token.word.startsWith('+');
  const change = enables ? enabling : disabling;
  const successor = HEADER_FILTER_SUCCESSORS[name];
  if (successor && token.parameter) return new Map([[successor, change(successor, token)]]);
  const changes = new Map([[name, change(name, token)]]);
  if (successor && !enables) changes.set(successor, OFF);
  return changes;
}

function unknownWord(word: string, aliases: Aliases): ParseError {
  if (findAction(word.toLowerCase())) return new ParseError(`"${word}" needs "+" or "-" in front`, { near: word });
  const sign = word.startsWith('-') ? '-' : '+';
  const known = [...ACTION_NAMES.map((name) => sign + name), ...aliases.keys()];
  return new ParseError(`unknown action or alias "${word}"${didYouMean(word, known)}`, { near: word });
}

/** What one word of an action list does. A built-in action beats an alias of the same name. */
export function interpretToken(token: ActionToken, aliases: Aliases): ActionChanges {
  const word = token.word.toLowerCase();
  const unsigned = word.startsWith('+') || word.startsWith('-') ? word.slice(1) : '';
  const action = findAction(unsigned);
  if (action) return builtInChanges(action, token);
  const alias = aliases.get(word);
  if (alias) return alias;
  const retired = findRetiredAction(unsigned);
  if (retired) return builtInChanges(retired, token);
  throw unknownWord(token.word, aliases);
}

/** The changes of several words or sections, as one. */
export function mergeChanges(parts: Iterable<ActionChanges>): ActionChanges {
  const merged = new Map<ActionName, ActionChange>();
  for (const part of parts) {
    for (const [name, change] of part) merged.set(name, combineChanges(merged.get(name), change));
  }
  return merged;
}
