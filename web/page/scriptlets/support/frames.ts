// Frames without an address never pass the proxy, so their parent runs its scriptlets in them.
import { attempt, listen, type Scope } from './natives.ts';

const NativeObserver = MutationObserver;
const installers: ((scope: Scope) => void)[] = [];
const seen = new WeakSet<Window>();

/** A `srcdoc` document takes over the window of the frame's first, blank one. */
function isBlank(frame: Window): frame is Scope {
  const owner = frame.frameElement;
  if (!owner || frame.location.protocol !== 'about:') return false;
  const address = owner.getAttribute('src') ?? owner.getAttribute('data') ?? '';
  return owner.hasAttribute('srcdoc') || /^\s*($|about:|javascript:)/i.test(address);
}

function enter(frame: Window): void {
  if (!isBlank(frame)) return;
  watchFrames(frame);
  for (const install of installers) attempt(() => install(frame));
}

function watchFrames(scope: Scope): void {
  const enterNew = (): void => {
    for (let index = 0; index in scope; index++) {
      const frame = scope[index];
      if (!frame || seen.has(frame)) continue;
      seen.add(frame);
      // A frame of another origin refuses to be looked at.
      attempt(() => enter(frame));
    }
  };
  // An empty frame loads while it is being inserted, before the script that made it can use it.
  listen(scope.document, 'load', enterNew, true);
  new NativeObserver(enterNew).observe(scope.document, { childList: true, subtree: true });
}

/** Makes a scriptlet run in the page, and in each blank frame that the page comes to hold. */
export function withBlankFrames<Given>(install: (rule: Given, scope: Scope) => void): (rule: Given) => void {
  return (rule) => {
    if (installers.push((scope) => install(rule, scope)) === 1) watchFrames(window);
    install(rule, window);
  };
}
