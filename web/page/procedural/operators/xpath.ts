import { operators } from '../chain.ts';
import { isElement, type Place } from '../natives.ts';

function evaluate(expression: XPathExpression, place: Place): Element[] {
  const result = expression.evaluate(place, XPathResult.ORDERED_NODE_SNAPSHOT_TYPE);
  const nodes = Array.from({ length: result.snapshotLength }, (_unset, at) => result.snapshotItem(at));
  return nodes.filter((node) => node !== null).filter(isElement);
}

export default function enrol(): void {
  operators.xpath = (source) => {
    const expression = document.createExpression(source);
    return (places) => places.flatMap((place) => evaluate(expression, place));
  };
}
