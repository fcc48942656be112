import { refuse } from '../unusable-rule.ts';
import { checkModifier, MODIFIERS } from './read-modifier.ts';
import { ALL_TYPES, isOptionName, type Options, readOptions } from './read-options.ts';
import { isRegexPattern, readPattern } from './read-pattern.ts';
import { DOCUMENTS, HIDING, type NetworkRule, PAGE_PARTS, TYPE } from './rule.ts';
import { standInNamed } from './stand-in-names.ts';
import { readRedirect } from './values.ts';

export interface ReadLine {
  /** Two for `redirect`, which is a block and a `redirect-rule`. */
  readonly rules: readonly NetworkRule[];
  /** It takes such rules out of all lists. */
  readonly isBadFilter: boolean;
}

const OPTIONS_START = /(?<!\\)\$~?([\w-]+)(?=[=,]|$)/g;

/** A "$" may also stand in the pattern or in a value, so the last one before a known option counts. */
function splitOptions(text: string): [pattern: string, options: string] {
  if (/\$\$~?[a-z]/.test(text) && /^[\w.,~*-]*\$\$/.test(text)) refuse("AdGuard's $$ is not supported");
  const starts = text.includes('$') ? [...text.matchAll(OPTIONS_START)] : [];
  const known = starts.findLast(([, name = '']) => isOptionName(name));
  const start = known ?? (isRegexPattern(text) ? undefined : starts.at(-1));
  return start ? [text.slice(0, start.index), text.slice(start.index + 1)] : [text, ''];
}

function blockedTypes({ named, negated }: Options): number {
  const coversParts = named === 0 || (named & PAGE_PARTS) === PAGE_PARTS;
  return ((named || PAGE_PARTS) | (coversParts && negated === 0 ? TYPE.pageByHost : 0)) & ~negated;
}

function modifiedTypes({ named, negated, rule: { modifier } }: Options, allowed: number): number {
  if (named !== ALL_TYPES && named & ~allowed) refuse(`${modifier?.kind} does not go with that type`);
  const isPolicy = modifier?.kind === 'csp' || modifier?.kind === 'permissions';
  const usual = isPolicy ? DOCUMENTS : PAGE_PARTS | TYPE.main_frame;
  return (named || usual) & usual & ~negated;
}

function checkCombination({ rule, denied, named, namesPopunder }: Options): void {
  if (rule.isException && rule.isImportant) refuse('an exception cannot be important');
  if (denied && !rule.from) refuse('denyallow needs domain');
  if (denied?.some((name) => /[~*/]/.test(name))) refuse('denyallow takes plain domains');
  const answered = rule.header ? PAGE_PARTS : PAGE_PARTS | TYPE.main_frame;
  if ((rule.header || rule.address) && named !== 0 && !(named & answered)) {
    refuse(`${rule.header ? 'header' : 'ipaddress'} does not go with that type`);
  }
  if (namesPopunder && named === 0) refuse('a proxy cannot tell a pop-under');
  if (named & HIDING && !(named & ~HIDING) && !rule.isException && !rule.isImportant) {
    refuse('only an exception can switch hiding off');
  }
}

/** For a rule with options, or an exception. A bare name is a host too, unless more than type and party is asked. */
function hostAnchorsOf({ rule }: Options): string[] {
  const { from, to, methods, header, address, modifier, isImportant, isOtherHost } = rule;
  const further = [from, to, methods, header, address, modifier, isImportant, isOtherHost];
  return further.every((each) => each === undefined) ? ['||', ''] : ['||'];
}

/** A navigation by script looks like a pop-up, so a rule must say more than "every pop-up". */
function withoutBlindPopups(rule: NetworkRule): NetworkRule {
  const isBlind = !rule.isException && !rule.to && /^(\|(https?:?\/*)?)?$/.test(rule.pattern);
  if (isBlind && rule.types === TYPE.popup) refuse('a proxy cannot tell a pop-up by its type alone');
  return isBlind ? { ...rule, types: rule.types & ~TYPE.popup } : rule;
}

function rulesOf(options: Options, base: Omit<NetworkRule, 'types'>, isTrusted: boolean): NetworkRule[] {
  const { modifier, isException } = base;
  const block = { ...base, modifier: undefined, types: blockedTypes(options) };
  if (!modifier) return [withoutBlindPopups(block)];
  const modifying = { ...base, types: modifiedTypes(options, MODIFIERS[modifier.kind].types) };
  if (isException) return [modifying];
  checkModifier(modifier, isTrusted || options.isBadFilter === true);
  if (modifier.kind === 'uritransform' && modifier.value.startsWith('//') && base.regexFlags === undefined) {
    refuse('uritransform needs a regular expression');
  }
  const { name } = readRedirect(modifier.value);
  const lacksStandIn = modifier.kind === 'redirect' && name !== 'none' && !standInNamed(name);
  if (options.alsoBlocks) return lacksStandIn ? [block] : [block, modifying];
  if (lacksStandIn) refuse(`there is no stand-in named ${name}`);
  if (base.header || base.address) refuse(`${modifier.kind} cannot depend on the response`);
  return [modifying];
}

/** Reads a line that is about requests. It may refuse the rule. */
export function readNetworkRule(text: string, isTrusted: boolean): ReadLine {
  const isException = text.startsWith('@@');
  const [patternText, optionsText] = splitOptions(isException ? text.slice(2) : text);
  if (optionsText === '' && (patternText.length < 2 || !/[\p{L}\p{N}]/u.test(patternText))) {
    refuse('it would match nearly every URL');
  }
  const options = readOptions(optionsText);
  const { rule, denied, matchesCase = false, isBadFilter = false } = options;
  if (isException) rule.isException = true;
  if (options.negated) rule.negatedTypes = options.negated;
  checkCombination(options);
  if (denied) rule.to = [...(rule.to ?? []), ...denied.map((name) => `~${name}`)];
  const hostAnchors = optionsText !== '' || isException ? hostAnchorsOf(options) : [];
  const pattern = readPattern(patternText, { matchesCase, hostAnchors });
  const rules = rulesOf(options, { ...rule, ...pattern }, isTrusted);
  if (rules.every(({ types }) => types === 0)) refuse('its types exclude each other');
  return { rules, isBadFilter };
}
