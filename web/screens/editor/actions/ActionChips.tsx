import type { ReactNode } from 'react';
import { ACTIONS } from '../../../../shared/actions/catalogue.ts';
import { applyChange } from '../../../../shared/actions/changes.ts';
import { type Aliases, mergeChanges } from '../../../../shared/actions/interpret.ts';
import type { ActionToken } from '../../../../shared/syntax/action-list.ts';
import { actionOf, isAliasToken } from '../../../../shared/syntax/edit/action-settings.ts';
import { changesOf } from '../../../../shared/syntax/edit/aliases.ts';
import { bytesToText } from '../../../../shared/text/bytes.ts';

interface Props {
  readonly tokens: readonly ActionToken[];
  readonly aliases: Aliases;
  readonly most?: number;
}

const MAX_CHIPS = 12;
const MAX_NAMED_ACTIONS = 6;

function toneOf(token: ActionToken, aliases: Aliases): string {
  if (isAliasToken(token, aliases)) return 'alias';
  if (!actionOf(token, aliases)) return 'unknown';
  return token.word.startsWith('+') ? 'on' : 'off';
}

/** The words of a heading or alias, as they are written. */
export function ActionChips({ tokens, aliases, most = MAX_CHIPS }: Props): ReactNode {
  return (
    <div className="chips">
      {tokens.slice(0, most).map((token, index) => (
        <span key={index} className="chip" data-tone={toneOf(token, aliases)}>
          <strong>{bytesToText(token.word)}</strong> {bytesToText(token.parameter ?? '')}
        </span>
      ))}
      {tokens.length > most && <span className="chip">and {tokens.length - most} more</span>}
      {tokens.length === 0 && <span className="chip">No actions yet</span>}
    </div>
  );
}

function listed(names: readonly string[]): string {
  const rest = names.length - MAX_NAMED_ACTIONS;
  return new Intl.ListFormat('en-GB').format(rest > 1 ? [...names.slice(0, MAX_NAMED_ACTIONS), `${rest} more`] : names);
}

/** What the words come to, aliases included, in a sentence or two. */
export function describeActions(tokens: readonly ActionToken[], aliases: Aliases): string {
  const changes = [...mergeChanges(tokens.map((token) => changesOf(token, aliases) ?? new Map()))];
  const on = changes.filter(([, change]) => applyChange(undefined, change)).map(([name]) => name);
  const off = changes
    .filter(([name]) => !on.includes(name))
    .map(([name, change]) => (change.type === 'edit' ? `${name} (${bytesToText(change.remove.join(', '))})` : name));
  const turnsOn = on.length > 2 ? [`Turns on ${listed(on)}.`] : on.map((name) => ACTIONS[name].help);
  return [...turnsOn, ...(off.length > 0 ? [`Turns off ${listed(off)}.`] : [])].join(' ');
}
