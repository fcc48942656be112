import type { Rule } from '../../../shared/scriptlets/rules.ts';
import { get } from './support/natives.ts';
import { rewriteNodes } from './support/node-text.ts';

/** Trusted Types take this one without a policy. */
const emptyScript: unknown = get(window, 'trustedTypes')?.emptyScript ?? '';

export default function removeNodeText(watch: Rule<'remove-node-text'>): void {
  const asScript = (text: string): unknown => text || emptyScript;
  rewriteNodes(watch, () => '', asScript);
}
