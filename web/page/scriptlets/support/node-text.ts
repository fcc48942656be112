// The parser lets observers run between a script's end tag and its execution, which is when its text is changed here.
import type { NodeWatch } from '../../../../shared/scriptlets/rules.ts';
import { NativeObserver, textOf } from './dom.ts';
import { at } from './moment.ts';
import { attempt, getterOf, later, set } from './natives.ts';
import { matcher } from './needle.ts';

/** Gives a node's new text, or nothing to leave it alone. */
type Rewrite = (text: string) => string | undefined;

interface Handled {
  readonly node: Node;
  /** The text as the site sent it, and as it is now. */
  readonly sent: string;
  readonly current: string;
}

const nameOf = getterOf(Node.prototype, 'nodeName');
const NativeScript = HTMLScriptElement;

function* nodesSoFar(): Generator<Node> {
  const walker = document.createTreeWalker(document.documentElement, NodeFilter.SHOW_ELEMENT | NodeFilter.SHOW_TEXT);
  while (walker.nextNode()) if (walker.currentNode !== document.currentScript) yield walker.currentNode;
}

/** `asScript` makes a text fit for a script element under Trusted Types. */
export function rewriteNodes(watch: NodeWatch, rewrite: Rewrite, asScript: (text: string) => unknown): void {
  const hasName = matcher(watch.nodeName);
  const isIncluded = matcher(watch.includes);
  const isExcluded = watch.excludes ? matcher(watch.excludes) : () => false;
  let left = watch.limit ?? Infinity;
  let latest: Handled | undefined;
  let isParsing = true;

  const handle = (node: Node, sent: string, wasChanged = false): void => {
    const wanted = isIncluded(sent) && !isExcluded(sent) ? rewrite(sent) : undefined;
    const current = wanted ?? sent;
    latest = { node, sent, current };
    if (wanted === undefined && !wasChanged) return;
    if (node instanceof NativeScript) set(NativeScript.prototype, 'text', asScript(current), node);
    else node.textContent = current;
    if (!wasChanged) left--;
  };
  const consider = (node: Node): void => {
    if (left > 0 && hasName(nameOf(node))) attempt(() => handle(node, textOf(node) ?? ''));
  };
  // The network may have cut the last node's text in two.
  const catchUp = ({ node, sent, current }: Handled): void => {
    const text = textOf(node) ?? '';
    if (text.length > current.length && text.startsWith(current)) {
      handle(node, sent + text.slice(current.length), sent !== current);
    }
  };
  const review = (records: MutationRecord[]): void => {
    attempt(() => isParsing && latest && catchUp(latest));
    for (const record of records) for (const node of record.addedNodes) consider(node);
    observer.takeRecords();
  };
  const observer = new NativeObserver(review);

  for (const node of [...nodesSoFar()]) consider(node);
  observer.observe(document, { childList: true, characterData: true, subtree: true });
  at('interactive', () => {
    review(observer.takeRecords());
    isParsing = false;
    if (watch.lingers === 0) observer.disconnect();
    else if (watch.lingers !== 'forever') later(() => observer.disconnect(), watch.lingers);
  });
}
