import { listen, random } from './natives.ts';

const token = random().toString(36).slice(2);
const NativeReferenceError = ReferenceError;

/** Gives a function that ends the running script with an error, of which neither page nor console hears. */
export function aborter(scope: Window): () => never {
  const swallow = (event: Partial<ErrorEvent>): void => {
    if (!event.message?.includes(token)) return;
    event.preventDefault?.();
    event.stopImmediatePropagation?.();
  };
  listen(scope, 'error', swallow, true);
  return () => {
    throw new NativeReferenceError(token);
  };
}
