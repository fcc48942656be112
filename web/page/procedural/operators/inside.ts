import { operators } from '../chain.ts';
import { selectIn } from '../natives.ts';

export default function enrol(): void {
  operators.inside = (css) => (places) => places.flatMap((place) => selectIn(place, css));
}
