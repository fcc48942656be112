import type { Target } from '../../../shared/rules/target.ts';
import type { HeaderList } from '../../http/headers.ts';
import { isRead, type RequestKind } from '../../http/messages.ts';
import { resourceTypeOf } from '../../lists/match/request-facts.ts';

/** `page` is one that the user opens. `other` is any other part of a page, a form post or a call to an API. */
export type Purpose = 'page' | 'image' | 'other';

interface Asked {
  readonly method: string;
  readonly target: Target;
  /** As the client sent them. */
  readonly headers: HeaderList;
}

const API_PATH = /^[^?]*\/(?:api|graphql|wp-json)(?:[/?]|$)/i;

export function isBrowser(headers: HeaderList): boolean {
  return headers.has('accept') && headers.get('user-agent')?.startsWith('Mozilla/') === true;
}

/** A program such as curl. A browser that accepts any type is loading a script or calling `fetch`. */
function givesNoHint({ target, headers }: Asked): boolean {
  if (headers.has('sec-fetch-dest') || headers.has('authorization') || API_PATH.test(target.path)) return false;
  return (headers.get('accept') ?? '*/*') === '*/*' && !isBrowser(headers);
}

export function purposeOf(kind: RequestKind, asked: Asked): Purpose {
  const { method, target, headers } = asked;
  if (kind !== 'plain' || !isRead(method)) return 'other';
  const mode = headers.get('sec-fetch-mode');
  const type = resourceTypeOf(kind, target, headers);
  if (type === 'image') return 'image';
  if (mode === undefined ? headers.has('origin') : mode !== 'navigate') return 'other';
  return type === 'main_frame' || (type === 'other' && givesNoHint(asked)) ? 'page' : 'other';
}
