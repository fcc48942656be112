import type { Rule } from '../../../shared/scriptlets/rules.ts';
import { withBlankFrames } from './support/frames.ts';
import { attempt, type Scope } from './support/natives.ts';
import { matcher } from './support/needle.ts';
import { replacer } from './support/replace.ts';
import { wrap } from './support/wrap.ts';

const decodeBase64 = atob.bind(window);
const encodeBase64 = btoa.bind(window);

function replaceResult({ chain, replacement, condition, isBase64 }: Rule<'replace-result'>, scope: Scope): void {
  const isWanted = matcher(condition);
  const replace = replacer(replacement);
  const edit = (result: string): string => {
    const before = isBase64 ? decodeBase64(result) : result;
    const after = isWanted(before) ? replace(before) : before;
    if (after === before) return result;
    return isBase64 ? encodeBase64(after) : after;
  };
  wrap(scope, chain, ({ proceed }) => {
    const result = proceed();
    return typeof result === 'string' ? (attempt(() => edit(result)) ?? result) : result;
  });
}

export default withBlankFrames(replaceResult);
