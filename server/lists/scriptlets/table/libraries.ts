// Scriptlets that deal with one library each.
import { call, type Scriptlet } from '../scriptlet.ts';

export const LIBRARY_SCRIPTLETS: readonly Scriptlet[] = [
  { names: ['prevent-bab', 'nobab', 'bab-defuser'], read: () => call('defuse-blockadblock', {}) },
  { names: ['nofab', 'fuckadblock.js-3.2.0'], read: () => call('defuse-fuckadblock', {}) },
  {
    names: ['prevent-popads-net', 'popads', 'popads.net'],
    read: () => call('abort-on-write', { chains: [['PopAds'], ['popns']] }),
  },
  { names: ['popads-dummy'], read: () => call('fake-popads', {}) },
];
