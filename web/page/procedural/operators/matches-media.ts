import { operators } from '../chain.ts';
import { runSoon } from '../changes.ts';

export default function enrol(): void {
  operators['matches-media'] = (query) => {
    const media = matchMedia(query);
    media.addEventListener('change', runSoon);
    return (places) => (media.matches ? places : []);
  };
}
