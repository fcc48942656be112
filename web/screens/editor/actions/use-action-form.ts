import { useState } from 'react';
import { ACTIONS, type ActionName } from '../../../../shared/actions/catalogue.ts';
import type { Aliases } from '../../../../shared/actions/interpret.ts';
import { parameterProblem } from '../../../../shared/actions/parameters.ts';
import type { ActionToken } from '../../../../shared/syntax/action-list.ts';
import {
  type ActionSetting,
  readSetting,
  writeAliases,
  writeSetting,
} from '../../../../shared/syntax/edit/action-settings.ts';
import { EditError } from '../../../../shared/syntax/edit/raw-lines.ts';
import { bytesToText, trimBytes } from '../../../../shared/text/bytes.ts';
import { useEditing } from '../editing.ts';

/** The state of a form for a list of actions. Its settings hold text; its tokens hold the file's bytes. */
export interface ActionFormState {
  readonly aliases: Aliases;
  readonly initial: readonly ActionToken[];
  readonly tokens: readonly ActionToken[];
  readonly settingOf: (name: ActionName) => ActionSetting;
  readonly set: (name: ActionName, setting: ActionSetting) => void;
  readonly setAliases: (names: readonly string[]) => void;
  /** The tokens, where all that was changed is complete. Throws EditError. */
  readonly finish: () => readonly ActionToken[];
}

function convert(setting: ActionSetting, each: (value: string) => string): ActionSetting {
  return { ...setting, values: setting.values.map(each), removed: setting.removed.map(each) };
}

function requireComplete(name: ActionName, { mode, values }: ActionSetting): void {
  const { parameter } = ACTIONS[name];
  if (mode !== 'on' || !parameter) return;
  const filled = values.map((value) => value.trim()).filter((value) => value !== '');
  if (filled.length === 0 && !parameter.optional) throw new EditError(`${name} needs a value: ${parameter.label}.`);
  for (const value of filled) {
    const problem = parameterProblem(name, value);
    if (problem) throw new EditError(`“${value}” will not work for ${name}: ${problem}.`);
  }
}

/** Only the actions that the user touches are written anew. */
export function useActionForm(initial: readonly ActionToken[], aliases: Aliases): ActionFormState {
  const { encode } = useEditing();
  const [touched, setTouched] = useState<ReadonlyMap<ActionName, ActionSetting>>(new Map());
  const [aliasNames, setAliases] = useState<readonly string[]>();
  let tokens = aliasNames ? writeAliases(initial, aliasNames, aliases) : initial;
  for (const [name, setting] of touched) {
    const inBytes = convert(setting, (value) => trimBytes(encode(value)));
    tokens = writeSetting(tokens, name, inBytes, aliases);
  }
  return {
    aliases,
    initial,
    tokens,
    settingOf: (name) => touched.get(name) ?? convert(readSetting(initial, name, aliases), bytesToText),
    set: (name, setting) => setTouched(new Map(touched).set(name, setting)),
    setAliases,
    finish: () => {
      for (const [name, setting] of touched) requireComplete(name, setting);
      return tokens;
    },
  };
}
