import type { Replacement } from '../../../../shared/scriptlets/rules.ts';
import { apply } from './natives.ts';
import { toRegExp } from './needle.ts';

const nativeReplace = RegExp.prototype[Symbol.replace];

export function replacer({ pattern, text }: Replacement): (subject: string) => string {
  const expression = toRegExp(pattern);
  return (subject) => apply(nativeReplace, expression, [subject, text]);
}
