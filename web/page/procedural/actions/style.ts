import { actions } from '../chain.ts';
import { createMark } from '../marks.ts';

export default function enrol(): void {
  actions.style = createMark;
}
