import { normalHostName } from '../../../shared/text/host-name.ts';
import { refuse } from '../unusable-rule.ts';
import { HIDING, type ModifierKind, type NetworkRule, PAGE_PARTS, TYPE } from './rule.ts';
import { readAddressTest, readExpression, readHeaderTest } from './values.ts';

/** What the options of a rule say, before they are checked against each other. */
export interface Options {
  readonly rule: Omit<NetworkRule, 'pattern' | 'types'>;
  named: number;
  negated: number;
  denied?: string[];
  matchesCase?: boolean;
  isBadFilter?: boolean;
  /** `redirect` blocks too, which `redirect-rule` does not. */
  alsoBlocks?: boolean;
  namesPopunder?: boolean;
}

type Reader = (options: Options, value: string) => void;

export const ALL_TYPES = PAGE_PARTS | TYPE.main_frame | TYPE.popup | TYPE.inlineScript | TYPE.inlineFont;

/** Each key lists the spellings of one option. */
function bySpelling<Value>(table: Readonly<Record<string, Value>>): ReadonlyMap<string, Value> {
  return new Map(Object.entries(table).flatMap(([names, value]) => names.split(' ').map((name) => [name, value])));
}

const TYPES = bySpelling({
  script: TYPE.script,
  image: TYPE.image,
  'stylesheet css': TYPE.stylesheet,
  font: TYPE.font,
  media: TYPE.media,
  'object object-subrequest': TYPE.object,
  'ping beacon': TYPE.ping,
  'xmlhttprequest xhr': TYPE.xhr,
  websocket: TYPE.websocket,
  'subdocument frame': TYPE.sub_frame,
  other: TYPE.other,
  'document doc': TYPE.main_frame,
  popup: TYPE.popup,
  'inline-script': TYPE.inlineScript,
  'inline-font': TYPE.inlineFont,
  'generichide ghide': TYPE.genericHide,
  'specifichide shide': TYPE.specificHide,
  'elemhide ehide': HIDING,
});

const IS_THIRD_PARTY = bySpelling({ 'third-party 3p': true, 'first-party 1p': false });
const METHOD = /^~?(connect|delete|get|head|options|patch|post|put)$/i;
const BEYOND_A_PROXY = bySpelling({
  cname: 'Privet does not look behind the aliases of a host, so cname has nothing to lift',
  webrtc: 'WebRTC does not pass through a proxy',
  genericblock: 'genericblock is not supported, as in uBlock Origin',
});

/** A comma in a value needs no backslash if the value is in quotes, or if what follows looks like no option. */
const EACH_OPTION = /([\w-]+=)(["'`])(.*?)\2(?:,|$)|(.+?)(?:(?<!\\),(?=~?(?:[13]p|[a-z_][\w-]*)(?:[=,]|$))|$)/gsy;
const EACH_DOMAIN = /~?\/.+?\/(?=\||$)|[^|]+/g;

function readDomain(entry: string): string {
  const negation = entry.startsWith('~') ? '~' : '';
  const text = entry.slice(negation.length);
  if (readExpression(text)) return entry;
  if (/^\[[\da-f:]+\]$/i.test(text)) return entry.toLowerCase();
  const ending = text.endsWith('.*') ? '.*' : '';
  const name = normalHostName(text.slice(0, text.length - ending.length));
  if (name === undefined) refuse('it names something that is no domain');
  return negation + name + ending;
}

function readDomains(value: string): string[] {
  const entries = value.match(EACH_DOMAIN);
  if (!entries) refuse('its list of domains is empty');
  return [...new Set(entries.map(readDomain))].sort();
}

function readMethods(value: string): string[] {
  const methods = value.split('|');
  const unknown = methods.find((method) => !METHOD.test(method));
  if (unknown !== undefined) refuse(`the method ${unknown} is unknown`);
  return methods.map((method) => method.toUpperCase()).sort();
}

function modifies(kind: ModifierKind): Reader {
  return ({ rule }, value) => {
    if (rule.modifier) refuse(`${rule.modifier.kind} and ${kind} cannot be combined`);
    rule.modifier = { kind, value };
  };
}

function redirects(options: Options, value: string): void {
  modifies('redirect')(options, value);
  options.alsoBlocks = true;
}

function checked(value: string, check: (value: string) => unknown): string {
  if (value === '') refuse('an option lacks its value');
  check(value);
  return value;
}

const FLAGS = bySpelling<(options: Options) => unknown>({
  all: (options) => Object.assign(options, { named: options.named | ALL_TYPES }),
  important: ({ rule }) => Object.assign(rule, { isImportant: true }),
  strict1p: ({ rule }) => Object.assign(rule, { isOtherHost: rule.isOtherHost ? undefined : false }),
  strict3p: ({ rule }) => Object.assign(rule, { isOtherHost: rule.isOtherHost === false ? undefined : true }),
  'match-case': (options) => Object.assign(options, { matchesCase: true }),
  badfilter: (options) => Object.assign(options, { isBadFilter: true }),
  popunder: (options) => Object.assign(options, { namesPopunder: true }),
  empty: (options) => redirects(options, 'empty'),
  mp4: (options) => redirects(Object.assign(options, { named: options.named | TYPE.media }), 'noopmp4-1s'),
});

const WITH_VALUE = bySpelling<Reader>({
  'domain from': ({ rule }, value) => Object.assign(rule, { from: readDomains(value) }),
  to: ({ rule }, value) => Object.assign(rule, { to: readDomains(value) }),
  denyallow: (options, value) => Object.assign(options, { denied: readDomains(value) }),
  method: ({ rule }, value) => Object.assign(rule, { methods: readMethods(value) }),
  header: ({ rule }, value) => Object.assign(rule, { header: checked(value, readHeaderTest) }),
  ipaddress: ({ rule }, value) => Object.assign(rule, { address: checked(value, readAddressTest) }),
  // The block page shows the whole rule, and so its reason.
  reason: () => undefined,
  'redirect rewrite': redirects,
  'redirect-rule': modifies('redirect'),
  'removeparam queryprune': modifies('removeparam'),
  csp: modifies('csp'),
  permissions: modifies('permissions'),
  replace: modifies('replace'),
  urlskip: modifies('urlskip'),
  uritransform: modifies('uritransform'),
});

export function isOptionName(name: string): boolean {
  return [TYPES, IS_THIRD_PARTY, FLAGS, WITH_VALUE, BEYOND_A_PROXY].some((table) => table.has(name));
}

function readOption(options: Options, text: string): void {
  const [, negation, name = '', value] = /^(~?)([^=]*)(?:=(.*))?$/s.exec(text) ?? [];
  if (/^_+$/.test(name)) return;
  if (!/^[\w-]{1,40}$/.test(name)) refuse('its options cannot be read');
  if (!isOptionName(name)) refuse(`the option ${name} is unknown`);
  const obstacle = BEYOND_A_PROXY.get(name);
  if (obstacle) refuse(obstacle);
  if (value !== undefined && !WITH_VALUE.has(name)) refuse(`the option ${name} takes no value`);
  const type = TYPES.get(name);
  const party = IS_THIRD_PARTY.get(name);
  if (type !== undefined) {
    options[negation ? 'negated' : 'named'] |= type;
  } else if (party !== undefined) {
    const isThirdParty = negation ? !party : party;
    options.rule.isThirdParty = options.rule.isThirdParty === !isThirdParty ? undefined : isThirdParty;
  } else if (negation) {
    refuse(`the option ${name} cannot be negated`);
  }
  FLAGS.get(name)?.(options);
  WITH_VALUE.get(name)?.(options, (value ?? '').replaceAll('\\,', ',').trim());
}

/** Reads what stands behind a rule's "$". It may refuse the rule. */
export function readOptions(text: string): Options {
  const options: Options = { rule: {}, named: 0, negated: 0 };
  for (const [, name, , quoted, plain] of text.matchAll(EACH_OPTION)) readOption(options, plain ?? `${name}${quoted}`);
  return options;
}
