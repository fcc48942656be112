import { ACTIONS, type ActionName } from '../../../../shared/actions/catalogue.ts';
import { type ActionChange, applyChange } from '../../../../shared/actions/changes.ts';
import { type Aliases, mergeChanges } from '../../../../shared/actions/interpret.ts';
import type { ActionToken } from '../../../../shared/syntax/action-list.ts';
import { changesOf } from '../../../../shared/syntax/edit/aliases.ts';
import { capitalised } from '../../../../shared/text/words.ts';

type Phrases = readonly [on: string, off: string];

const MAX_PHRASES = 5;
const LIST = new Intl.ListFormat('en-GB');
const COOKIES: Phrases = ['refuses cookies', 'allows cookies'];
const COOKIE_LIFE: Phrases = ['shortens the life of cookies', 'lets cookies last'];

/** The actions that a user notices, the weightiest first. */
const PHRASES: Partial<Record<ActionName, Phrases>> = {
  block: ['blocks requests', 'lets requests through'],
  redirect: ['sends the browser elsewhere', 'does not redirect'],
  'https-inspection': ['looks into HTTPS', 'leaves HTTPS unread'],
  filter: ['filters pages', 'leaves pages unfiltered'],
  'crunch-incoming-cookies': COOKIES,
  'crunch-outgoing-cookies': COOKIES,
  'session-cookies-only': COOKIE_LIFE,
  'limit-cookie-lifetime': COOKIE_LIFE,
  'hide-referrer': ['hides where you came from', 'tells where you came from'],
  'fast-redirects': ['skips click trackers', 'keeps redirects as they are'],
  'strip-click-ids': ['takes click identifiers out of addresses', 'keeps click identifiers'],
  'kill-popups': ['stops pop-ups', 'allows pop-ups'],
  'hide-user-agent': ['disguises the browser', 'lets the browser name itself'],
  'deanimate-gifs': ['stills animated GIFs', 'lets GIFs move'],
  'change-x-forwarded-for': ['changes the header with your address', 'passes on the header with your address'],
  'hide-from-header': ['hides your email address', 'passes on your email address'],
  'limit-connect': ['limits tunnels to certain ports', 'lifts its limit on tunnel ports'],
  'handle-as-image': ['answers a blocked request with an image', 'does not treat the request as an image'],
  'handle-as-empty-document': ['answers a blocked request with an empty file', 'does not answer with an empty file'],
  'ignore-certificate-errors': ['skips the check of certificates', 'checks certificates'],
};

function isTurnedOn(change: ActionChange): boolean {
  return applyChange(undefined, change) !== undefined;
}

function phraseFor([on, off]: Phrases, change: ActionChange): string {
  if (isTurnedOn(change)) return on;
  // Only filters are taken away one by one.
  return change.type === 'edit' ? 'skips some filters' : off;
}

/** What the words come to, aliases included. It is empty where it could only repeat their names. */
export function describeActions(tokens: readonly ActionToken[], aliases: Aliases): string {
  const changes = [...mergeChanges(tokens.map((token) => changesOf(token, aliases) ?? new Map()))];
  if (changes.length <= 2 && changes.every(([, change]) => isTurnedOn(change))) {
    return changes.map(([name]) => ACTIONS[name].help).join(' ');
  }
  const said = Object.entries(PHRASES).flatMap(([name, phrases]) =>
    changes.filter(([changed]) => changed === name).map(([, change]) => phraseFor(phrases, change)),
  );
  const phrases = [...new Set(said)];
  if (phrases.length === 0) return '';
  const isAll = said.length === changes.length && phrases.length <= MAX_PHRASES;
  return `${capitalised(LIST.format(isAll ? phrases : [...phrases.slice(0, MAX_PHRASES), 'more']))}.`;
}
