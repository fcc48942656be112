import type { ReactNode } from 'react';
import type { Aliases } from '../../../../shared/actions/interpret.ts';
import type { ActionToken } from '../../../../shared/syntax/action-list.ts';
import { actionOf, isAliasToken } from '../../../../shared/syntax/edit/action-settings.ts';
import { bytesToText } from '../../../../shared/text/bytes.ts';

interface Props {
  readonly tokens: readonly ActionToken[];
  readonly aliases: Aliases;
  readonly most?: number;
}

const MAX_CHIPS = 12;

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
