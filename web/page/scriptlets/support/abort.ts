import { get, listen, random, type Scope } from './natives.ts';
import { matcher } from './needle.ts';

const token = random().toString(36).slice(2);
const NativeReferenceError = ReferenceError;
const isOurs = matcher({ source: token, flags: '' });

function swallow(event: Event): void {
  if (!isOurs(get(event, 'message'))) return;
  event.preventDefault();
  event.stopImmediatePropagation();
}

function abort(): never {
  throw new NativeReferenceError(token);
}

/** Gives a function that ends the running script with an error, of which neither page nor console hears. */
export function aborter(scope: Scope): () => never {
  listen(scope, 'error', swallow, true);
  return abort;
}
