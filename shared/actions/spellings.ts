import { type ActionName, isActionName } from './catalogue.ts';

const OTHER_SPELLINGS = new Map<string, ActionName>([
  ['hide-referer', 'hide-referrer'],
  ['prevent-keeping-cookies', 'session-cookies-only'],
]);

/** Names that 3.0.6 still accepted. Later versions freed them, so an alias of the same name wins. */
const RETIRED_SPELLINGS = new Map<string, ActionName>([
  ['downgrade', 'downgrade-http-version'],
  ['hide-forwarded', 'hide-forwarded-for-headers'],
  ['hide-from', 'hide-from-header'],
  ['image', 'handle-as-image'],
  ['image-blocker', 'set-image-blocker'],
  ['no-compression', 'prevent-compression'],
  ['no-cookie-read', 'crunch-outgoing-cookies'],
  ['no-cookie-set', 'crunch-incoming-cookies'],
  ['no-cookies-keep', 'session-cookies-only'],
  ['no-cookies-read', 'crunch-outgoing-cookies'],
  ['no-cookies-set', 'crunch-incoming-cookies'],
  ['no-popups', 'kill-popups'],
  ['prevent-reading-cookies', 'crunch-outgoing-cookies'],
  ['prevent-setting-cookies', 'crunch-incoming-cookies'],
  ['vanilla-wafer', 'send-vanilla-wafer'],
  ['wafer', 'send-wafer'],
]);

/** With a parameter, the two 3.0.6 switches mean the actions that replaced them. */
export const HEADER_FILTER_SUCCESSORS: Partial<Record<ActionName, ActionName>> = {
  'filter-client-headers': 'client-header-filter',
  'filter-server-headers': 'server-header-filter',
};

/** The action that a lower-case name without a sign stands for. */
export function findAction(name: string): ActionName | undefined {
  return isActionName(name) ? name : OTHER_SPELLINGS.get(name);
}

export function findRetiredAction(name: string): ActionName | undefined {
  return RETIRED_SPELLINGS.get(name);
}
