import type { Chain, Rule } from '../../../shared/scriptlets/rules.ts';
import { aborter } from './support/abort.ts';
import { withBlankFrames } from './support/frames.ts';
import { attempt, execute, get, getterOf, isObject, type Scope } from './support/natives.ts';
import { matcher } from './support/needle.ts';
import { watchProperty } from './support/watch-property.ts';

const currentScriptOf = getterOf(Document.prototype, 'currentScript');
const textOfNode = getterOf(Node.prototype, 'textContent');
const ownScript = currentScriptOf(document);
const decodeBase64 = atob.bind(window);
const decodePercent = decodeURIComponent;

function codeIn(script: Element, address: string): string {
  const inline = textOfNode(script) ?? '';
  const data = execute(/^\s*data:[^,]*?(;base64)?,(.+)$/, address);
  if (!data?.[2] || execute(/\S/, inline)) return inline;
  const encoded = data[2];
  return attempt(() => (data[1] ? decodeBase64(encoded) : decodePercent(encoded))) ?? inline;
}

/** The chain is cut at its first missing link, which is then the property to watch. */
function nearestProperty(scope: Scope, chain: Chain): { owner: unknown; name: string } {
  let owner: unknown = scope;
  let depth = 0;
  while (depth < chain.length - 1 && isObject(owner) && (chain[depth] ?? '') in owner) {
    owner = get(owner, chain[depth++] ?? '');
  }
  return { owner, name: chain[depth] ?? '' };
}

function abortScript({ chain, text, address }: Rule<'abort-script'>, scope: Scope): void {
  const abort = aborter(scope);
  const hasText = matcher(text);
  const hasAddress = matcher(address);
  // A script may use the property thousands of times, but is searched once.
  let judged: Element | null = ownScript;
  let isUnwanted = false;
  const beforeUse = (): void => {
    const script = currentScriptOf(scope.document);
    if (!script || !('src' in script)) return;
    if (script !== judged) {
      judged = script;
      // Searching may use the very property that is watched.
      isUnwanted = false;
      isUnwanted = hasAddress(script.src) && hasText(codeIn(script, script.src));
    }
    if (isUnwanted) abort();
  };
  const { owner, name } = nearestProperty(scope, chain);
  if (isObject(owner)) watchProperty(owner, name, { beforeUse });
}

export default withBlankFrames(abortScript);
