import type { Rule } from '../../../shared/scriptlets/rules.ts';
import { keys } from './support/natives.ts';
import { matcher } from './support/needle.ts';

export default function removeStoredItems({ area, key }: Rule<'remove-stored-items'>): void {
  const storage = window[area];
  for (const each of keys(storage).filter(matcher(key))) storage.removeItem(each);
}
