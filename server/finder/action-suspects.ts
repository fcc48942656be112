// The suspects that come from the actions files.

import { ACTION_NAMES, ACTIONS, type ActionName } from '../../shared/actions/catalogue.ts';
import { type ActionChange, type ActionChanges, OFF, printChanges } from '../../shared/actions/changes.ts';
import type { Rule } from '../../shared/rules/actions-compiler.ts';
import type { Decision } from '../../shared/rules/decision.ts';
import { bytesToText } from '../../shared/text/bytes.ts';
import { isFilterable, mediaTypeOf } from '../engine/effects/content-types.ts';
import { allowsTunnel } from '../engine/effects/limit-connect.ts';
import type { Exchange } from '../engine/exchange/exchange.ts';
import { isNamed } from '../http/headers.ts';
import type { Remedy, Suspect } from './suspect.ts';

export interface ActionSuspect extends Suspect {
  readonly action: ActionName;
  /** What turns it off. */
  readonly changes: ActionChanges;
}

/** These only choose a block's answer or set tags; or they decide the route and its safety, which no search may change. */
const ABOVE_SUSPICION: readonly ActionName[] = [
  'handle-as-empty-document',
  'handle-as-image',
  'set-image-blocker',
  'treat-forbidden-connects-like-blocks',
  'client-body-tagger',
  'client-header-tagger',
  'server-header-tagger',
  'suppress-tag',
  'forward-override',
  'ignore-certificate-errors',
];
const SUSPECTED = ACTION_NAMES.filter((name) => !ABOVE_SUSPICION.includes(name));
const ACTS_ON_TUNNELS: readonly ActionName[] = ['block', 'redirect', 'limit-connect', 'https-inspection'];
const ACTS_ON_URL: readonly ActionName[] = ['block', 'redirect', 'fast-redirects'];
/** A site needs its cookies both ways, so these would always be two culprits. */
const COOKIE_CRUNCHERS: readonly ActionName[] = ['crunch-incoming-cookies', 'crunch-outgoing-cookies'];

type Test = (exchange: Exchange) => boolean;

function sends(lowerName: string): Test {
  return ({ received }) => received.headers.some((header) => isNamed(header, lowerName));
}

function receives(lowerName: string): Test {
  return ({ response }) => response?.received.has(lowerName) === true;
}

const isGif: Test = ({ response }) => response !== undefined && mediaTypeOf(response).includes('gif');
const hasCookies: Test = (exchange) => sends('cookie')(exchange) || receives('set-cookie')(exchange);
const hasQuery: Test = ({ received }) => received.target.path.includes('?');
const isText: Test = (exchange) => exchange.response !== undefined && isFilterable(exchange, exchange.response);

/** The common actions that leave most requests alone. Each needless suspect makes the search longer. */
const NEEDS: Partial<Record<ActionName, Test>> = {
  'change-x-forwarded-for': (exchange) => sends('x-forwarded-for')(exchange) || addsForwardedFor(exchange),
  'crunch-incoming-cookies': hasCookies,
  'crunch-outgoing-cookies': hasCookies,
  'deanimate-gifs': isGif,
  'external-filter': isText,
  filter: isText,
  'hide-from-header': sends('from'),
  'hide-referrer': sends('referer'),
  'limit-cookie-lifetime': receives('set-cookie'),
  'overwrite-last-modified': receives('last-modified'),
  'session-cookies-only': receives('set-cookie'),
  'strip-click-ids': hasQuery,
};

function addsForwardedFor({ decision }: Exchange): boolean {
  const change = decision.decidingRule('change-x-forwarded-for')?.section.changes.get('change-x-forwarded-for');
  return change?.type === 'set' && change.values[0]?.toLowerCase() === 'add';
}

/** As far as is known yet: before the response, what needs one cannot act. */
export function mayAct({ action }: ActionSuspect, exchange: Exchange): boolean {
  if (exchange.kind === 'tunnel' && !ACTS_ON_TUNNELS.includes(action)) return false;
  return NEEDS[action]?.(exchange) ?? true;
}

function ruleBehind({ matches }: Decision, action: ActionName, value: string | undefined): Rule | undefined {
  return matches.findLast(({ section }) => {
    const change = section.changes.get(action);
    if (!change || change.type === 'off') return false;
    return value === undefined || (change.type === 'set' ? change.values : change.add).includes(value);
  });
}

/** A section for a tag overrules every section for a URL, so it is the tag that has to go. */
function wordsAgainst(changes: ActionChanges, rule: Rule | undefined, { tags }: Decision): string {
  const pattern = rule?.pattern;
  const tag = pattern?.kind === 'tag' ? tags.find((each) => pattern.regex.test(each)) : undefined;
  const isWritable = tag !== undefined && /^[ -~]+$/.test(tag) && !/[{}#\\]/.test(tag);
  return isWritable ? `+suppress-tag{${tag}}` : printChanges(changes).join(' ');
}

function changesAgainst(action: ActionName, value: string | undefined, exchange: Exchange): ActionChanges {
  const { decision, received } = exchange;
  if (action === 'limit-connect') return new Map([[action, { type: 'set', values: [`${received.target.port}`] }]]);
  if (value !== undefined) return new Map([[action, { type: 'edit', remove: [value], add: [] }]]);
  const together = COOKIE_CRUNCHERS.includes(action) ? COOKIE_CRUNCHERS : [action];
  const inForce = together.filter((name) => decision.actions.has(name));
  return new Map(inForce.map((name): [ActionName, ActionChange] => [name, OFF]));
}

function describe(action: ActionName, value: string | undefined, site: string): string {
  if (action === 'block') return `Blocks requests to ${site}`;
  if (action === 'https-inspection') return `Inspects the connections to ${site}`;
  if (action === 'limit-connect') return `Refuses tunnels to a port of ${site}`;
  if (COOKIE_CRUNCHERS.includes(action)) return `Keeps cookies from ${site}`;
  if (action === 'filter') return `Filters the text of ${site} with ${bytesToText(value ?? '')}`;
  return `Changes ${ACTIONS[action].group.toLowerCase()} for ${site}`;
}

function scopeOf(action: ActionName): Remedy['scope'] {
  if (action === 'limit-connect') return 'port';
  return ACTS_ON_URL.includes(action) ? 'url' : 'host';
}

function suspectFor(action: ActionName, value: string | undefined, exchange: Exchange, site: string): ActionSuspect {
  const { decision } = exchange;
  const rule = ruleBehind(decision, action, value);
  const changes = changesAgainst(action, value, exchange);
  const setWords = [...changes.keys()].map((name) => {
    const parameter = value ?? decision.actions.value(name);
    return parameter === undefined ? `+${name}` : `+${name}{${parameter}}`;
  });
  const text = action === 'block' && rule ? rule.text : setWords.join(' ');
  const { file = '', line = 0, source } = rule ?? {};
  return {
    id: `${site} ${file}:${line} ${text}`,
    site,
    action,
    changes,
    what: describe(action, value, site),
    text: bytesToText(text),
    file,
    line,
    source,
    remedy: { words: wordsAgainst(changes, rule, decision), scope: scopeOf(action) },
    isInspection: action === 'https-inspection',
  };
}

/** One for each action in force, and for each value of one that takes many. */
export function actionSuspectsOf(exchange: Exchange, site: string): ActionSuspect[] {
  const { decision, snapshot, received, kind, client } = exchange;
  const { actions } = decision;
  const isInForce = (action: ActionName): boolean => {
    if (action === 'limit-connect') return kind === 'tunnel' && !allowsTunnel(actions, snapshot, received.target.port);
    if (action === 'https-inspection' && kind !== 'tunnel' && !client.tunnel) return false;
    return actions.has(action);
  };
  return SUSPECTED.filter(isInForce).flatMap((action) => {
    const values = ACTIONS[action].kind === 'multi' ? actions.values(action) : [undefined];
    return values.map((value) => suspectFor(action, value, exchange, site));
  });
}
