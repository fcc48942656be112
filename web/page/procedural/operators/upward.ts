import { operators } from '../chain.ts';
import type { Place } from '../natives.ts';

function climb({ parentElement: parent }: Place, goal: number | string): Element | null {
  if (!parent || goal === 1) return parent;
  return typeof goal === 'string' ? parent.closest(goal) : climb(parent, goal - 1);
}

export default function enrol(): void {
  operators.upward = (goal) => (places) => places.flatMap((place) => climb(place, goal) ?? []);
}
