import type { Rule } from '../../../shared/scriptlets/rules.ts';
import { matcher } from './support/needle.ts';

export default function closeWindow({ needle, isWholeUrl }: Rule<'close-window'>): void {
  if (matcher(needle)(isWholeUrl ? location.href : location.pathname + location.search)) window.close();
}
