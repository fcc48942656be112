import type { Rule } from '../../../shared/scriptlets/rules.ts';
import { matcher } from './support/needle.ts';
import { rewriteNodes } from './support/node-text.ts';
import { replacer } from './support/replace.ts';
import { policy } from './support/trusted-types.ts';

export default function replaceNodeText({ pattern, text, ...watch }: Rule<'replace-node-text'>): void {
  const isFound = matcher(pattern);
  const replace = pattern ? replacer({ pattern, text }) : (): string => text;
  const rewrite = (before: string): string | undefined => (isFound(before) ? replace(before) : undefined);
  rewriteNodes(watch, rewrite, (script) => policy.createScript(script));
}
