import type { Rule } from '../../../shared/scriptlets/rules.ts';
import { withBlankFrames } from './support/frames.ts';
import type { Scope } from './support/natives.ts';
import { editResponses } from './support/response.ts';
import { parseMarkup } from './support/trusted-types.ts';

function nodesIn(xml: Document, query: Rule<'prune-xml'>['query']): (Node | null)[] {
  if ('css' in query) return [...xml.querySelectorAll(query.css)];
  const found = xml.evaluate(query.xpath, xml, null, XPathResult.UNORDERED_NODE_SNAPSHOT_TYPE);
  return Array.from({ length: found.snapshotLength }, (_item, index) => found.snapshotItem(index));
}

function pruneXml({ request, query, required }: Rule<'prune-xml'>, scope: Scope): void {
  /** Tells whether there was anything to remove. */
  const prune = (xml: Document): boolean => {
    const nodes = required && !xml.querySelector(required) ? [] : nodesIn(xml, query);
    for (const node of nodes) {
      if (node instanceof Attr) node.ownerElement?.removeAttributeNode(node);
      else if (node instanceof Element) node.remove();
    }
    return nodes.length > 0;
  };
  const text = (body: string): string => {
    if (!body.trimStart().startsWith('<') || !body.trimEnd().endsWith('>')) return body;
    const xml = parseMarkup(body, 'text/xml');
    return prune(xml) ? new XMLSerializer().serializeToString(xml) : body;
  };
  const parsed = (body: object): object => {
    if (body instanceof Document) prune(body);
    return body;
  };
  editResponses(scope, 'fetch', request, { text });
  editResponses(scope, 'xhr', request, { text, parsed });
}

export default withBlankFrames(pruneXml);
