// uritransform, removeparam and urlskip.

import type { ListedRequest } from './listed-request.ts';
import type { LoadedRule } from './loaded-rule.ts';
import { TYPE } from './rule.ts';
import { readParameterTest, readSkipSteps, readSubstitution } from './values.ts';
import { modifiersOf, modifierValue } from './verdicts.ts';

export interface UrlChange {
  readonly url: string;
  readonly rule: LoadedRule;
  /** What was done, in words. */
  readonly note: string;
}

/** Not a script or a frame, which would run with the rights of its other address. */
const SKIPPABLE = TYPE.main_frame | TYPE.image | TYPE.media | TYPE.object | TYPE.other;
const MAX_NAMES_TOLD = 5;

function asWebAddress(text: string | undefined): string | undefined {
  return text !== undefined && /^https?:/i.test(text) && URL.canParse(text) ? new URL(text).href : undefined;
}

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

function transform(url: string, rule: LoadedRule): UrlChange | undefined {
  const { source, replacement, flags } = readSubstitution(modifierValue(rule));
  // Without an expression of its own, it uses the rule's.
  const result = rule.safely(url, () => url.replace(new RegExp(source || rule.stored.pattern, flags), replacement));
  const changed = result === url ? undefined : asWebAddress(result);
  return changed === undefined || changed === url ? undefined : { url: changed, rule, note: 'rewrote the address' };
}

function nameOf(parameter: string): string {
  return parameter.split('=', 1)[0] ?? '';
}

function keptBy(rule: LoadedRule, parameters: readonly string[]): readonly string[] {
  const { name, expression, isNegated } = readParameterTest(modifierValue(rule));
  if (!expression) return parameters.filter((each) => name !== undefined && (nameOf(each) === name) === isNegated);
  const isKept = (parameter: string): boolean => {
    const key = nameOf(parameter);
    return expression.test(`${key}=${decoded(parameter.slice(key.length + 1))}`) === isNegated;
  };
  return rule.safely(parameters.join('=&'), () => parameters.filter(isKept)) ?? parameters;
}

/** The other parameters stay byte for byte. */
function removeParameters(url: string, rule: LoadedRule): UrlChange | undefined {
  const queryStart = url.indexOf('?') + 1;
  if (queryStart === 0 || queryStart === url.length) return undefined;
  const parameters = url.slice(queryStart).split('&');
  const kept = keptBy(rule, parameters);
  if (kept.length === parameters.length) return undefined;
  const staying = new Set(kept);
  const names = [...new Set(parameters.filter((each) => !staying.has(each)).map(nameOf))];
  const told = names.slice(0, MAX_NAMES_TOLD).join(', ') + (names.length > MAX_NAMES_TOLD ? ' and more' : '');
  const query = kept.join('&');
  return {
    url: query === '' ? url.slice(0, queryStart - 1) : url.slice(0, queryStart) + query,
    rule,
    note: `removed the ${names.length === 1 ? 'parameter' : 'parameters'} ${told}`,
  };
}

/** Throws where the text is not what the step expects. */
function takeStep(text: string, step: string | RegExp, rule: LoadedRule): string | undefined {
  if (typeof step !== 'string') return rule.safely(text, () => step.exec(text))?.[1];
  if (step.startsWith('?')) return new URL(text).searchParams.get(step.slice(1))?.replaceAll(' ', '%20');
  if (step.startsWith('&')) return [...new URL(text).searchParams.keys()].map(decoded)[Number(step.slice(1)) - 1];
  if (step === '+https') return `https://${text.replace(/^https?:\/\//, '')}`;
  if (step === '-base64') return atob(text);
  if (step === '-safebase64') return atob(text.replaceAll('-', '+').replaceAll('_', '/'));
  return step === '-uricomponent' ? decodeURIComponent(text) : text;
}

function skip(url: string, rule: LoadedRule, isBlocked: boolean): UrlChange | undefined {
  const steps = readSkipSteps(modifierValue(rule));
  if (isBlocked && !steps.includes('-blocked')) return undefined;
  let text: string | undefined = url;
  try {
    for (const step of steps) text &&= takeStep(text, step, rule);
  } catch {
    return undefined;
  }
  const destination = asWebAddress(text);
  if (destination === undefined || destination === url) return undefined;
  return { url: destination, rule, note: 'skipped a link counter' };
}

function firstChange(rules: LoadedRule[], change: (rule: LoadedRule) => UrlChange | undefined): UrlChange[] {
  for (const rule of rules) {
    const made = change(rule);
    if (made) return [made];
  }
  return [];
}

/** The changes to a URL, each made to the result of the one before. A blocked request can only be skipped. */
export function changeUrl(
  url: string,
  matches: readonly LoadedRule[],
  request: ListedRequest,
  isBlocked: boolean,
): UrlChange[] {
  const changes: UrlChange[] = [];
  const latest = (): string => changes.at(-1)?.url ?? url;
  if (!isBlocked) {
    changes.push(...firstChange(modifiersOf('uritransform', matches, request), (rule) => transform(url, rule)));
    for (const rule of modifiersOf('removeparam', matches, request)) {
      const change = removeParameters(latest(), rule);
      if (change) changes.push(change);
    }
  }
  // A request that may be of any type is most often a program that follows a link.
  const maySkip = (request.types & SKIPPABLE) !== 0;
  const skips = maySkip ? modifiersOf('urlskip', matches, request) : [];
  return [...changes, ...firstChange(skips, (rule) => skip(latest(), rule, isBlocked))];
}
