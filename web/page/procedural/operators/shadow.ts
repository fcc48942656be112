import { compileChain, operators } from '../chain.ts';
import { runSoon, watchTree } from '../changes.ts';
import { isElement } from '../natives.ts';

/** A closed root can be had only as it is made. */
const roots = new WeakMap<Element, ShadowRoot>();

function noteNewRoots(): void {
  Element.prototype.attachShadow = new Proxy(Element.prototype.attachShadow, {
    apply(attach, host: Element, args): ShadowRoot {
      const root: ShadowRoot = Reflect.apply(attach, host, args);
      roots.set(host, root);
      runSoon();
      return root;
    },
  });
}

export default function enrol(): void {
  noteNewRoots();
  operators.shadow = (chain) => {
    const find = compileChain(chain);
    return (places) => {
      const found = places.filter(isElement).flatMap((host) => host.shadowRoot ?? roots.get(host) ?? []);
      for (const root of found) watchTree(root);
      return find(found);
    };
  };
}
