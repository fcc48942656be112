import type { Scriptlet } from '../scriptlet.ts';
import { BROWSING_SCRIPTLETS } from './browsing.ts';
import { ELEMENT_SCRIPTLETS } from './elements.ts';
import { FUNCTION_SCRIPTLETS } from './functions.ts';
import { JSON_SCRIPTLETS } from './json.ts';
import { LIBRARY_SCRIPTLETS } from './libraries.ts';
import { PROPERTY_SCRIPTLETS } from './properties.ts';
import { REQUEST_SCRIPTLETS } from './requests.ts';
import { STORAGE_SCRIPTLETS } from './storage.ts';
import { TIMER_SCRIPTLETS } from './timers.ts';

export const SCRIPTLETS: readonly Scriptlet[] = [
  ...PROPERTY_SCRIPTLETS,
  ...TIMER_SCRIPTLETS,
  ...FUNCTION_SCRIPTLETS,
  ...REQUEST_SCRIPTLETS,
  ...JSON_SCRIPTLETS,
  ...ELEMENT_SCRIPTLETS,
  ...BROWSING_SCRIPTLETS,
  ...STORAGE_SCRIPTLETS,
  ...LIBRARY_SCRIPTLETS,
];
