// Scriptlets that deal with one library each.
import { standInCall } from '../../network/stand-in-content.ts';
import { STAND_IN_NAMES } from '../../network/stand-in-names.ts';
import { call, type Scriptlet } from '../scriptlet.ts';

/** The stand-in for a library can also be put into the page directly. */
const STAND_INS = STAND_IN_NAMES.flatMap((name): Scriptlet[] => {
  const standIn = standInCall(name);
  return standIn ? [{ names: [name.replace(/\.js$/, '')], read: () => standIn }] : [];
});

export const LIBRARY_SCRIPTLETS: readonly Scriptlet[] = [
  { names: ['prevent-bab', 'nobab', 'bab-defuser'], read: () => call('defuse-blockadblock', {}) },
  { names: ['nofab', 'fuckadblock.js-3.2.0'], read: () => call('defuse-fuckadblock', {}) },
  {
    names: ['prevent-popads-net', 'popads', 'popads.net'],
    read: () => call('abort-on-write', { chains: [['PopAds'], ['popns']] }),
  },
  { names: ['popads-dummy'], read: () => call('fake-popads', {}) },
  ...STAND_INS,
];
