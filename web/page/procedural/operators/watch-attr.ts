import { operators } from '../chain.ts';
import { runSoon } from '../changes.ts';
import { Observer } from '../natives.ts';

export default function enrol(): void {
  operators['watch-attr'] = (names) => {
    // Every other attribute is watched anyway.
    const observer = names.length === 0 || names.includes('style') ? new Observer(runSoon) : undefined;
    return (places) => {
      for (const place of places) observer?.observe(place, { subtree: true, attributeFilter: ['style'] });
      return places;
    };
  };
}
