import type { Rule } from '../../../shared/scriptlets/rules.ts';
import { fillInTime } from './support/placeholders.ts';

export default function setStoredItem({ area, key, value }: Rule<'set-stored-item'>): void {
  const now = new Date();
  window[area].setItem(key, fillInTime(value, now, now.toString()));
}
