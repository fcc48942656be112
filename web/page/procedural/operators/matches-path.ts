import { operators } from '../chain.ts';
import { runSoon } from '../changes.ts';

export default function enrol(): void {
  addEventListener('popstate', runSoon);
  // Where the browser has the Navigation API, it tells of pushState too.
  const navigation: unknown = Reflect.get(window, 'navigation');
  if (navigation instanceof EventTarget) navigation.addEventListener('currententrychange', runSoon);
  operators['matches-path'] = (pattern) => {
    const path = new RegExp(...pattern);
    return (places) => (path.test(location.pathname + location.search) ? places : []);
  };
}
