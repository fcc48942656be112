// The small languages in the values of options. Each reader may refuse its rule.

import { escapeRegExp } from '../../../shared/regex/escape.ts';
import { checkedRegExp, refuse } from '../unusable-rule.ts';

export interface ParameterTest {
  /** With neither a name nor an expression, it holds for every parameter. */
  readonly name?: string;
  readonly expression?: RegExp;
  readonly isNegated: boolean;
}

export interface HeaderTest {
  readonly name: string;
  readonly expression?: RegExp;
  readonly isNegated: boolean;
}

export interface Substitution {
  readonly source: string;
  readonly replacement: string;
  readonly flags: string;
}

const SKIP_STEP = /^(\?.+|&[1-9]\d*|\+https|-(base64|safebase64|uricomponent|blocked))$/;

/** Undefined for text that does not stand between slashes. */
export function readExpression(text: string): RegExp | undefined {
  const [, source, flags] = /^\/(.+)\/(i?)$/.exec(text) ?? [];
  return source === undefined ? undefined : checkedRegExp(source, flags);
}

export function readParameterTest(value: string): ParameterTest {
  const isNegated = value.startsWith('~');
  const text = isNegated ? value.slice(1) : value;
  const expression = text.startsWith('|') ? checkedRegExp(`^${text.slice(1)}`, 'i') : readExpression(text);
  if (expression || value === '') return { expression, isNegated };
  if (text.includes('|')) refuse('removeparam takes one name or a regular expression');
  return { name: text, isNegated };
}

export function readHeaderTest(value: string): HeaderTest {
  const [, name, negation, text = ''] = /^([^:]+)(?::(~?)(.*))?$/.exec(value) ?? [];
  if (name === undefined) refuse('header needs the name of a header');
  const withWildcards = (): RegExp =>
    new RegExp(escapeRegExp(text).replaceAll('\\*', '.*').replaceAll('\\?', '.?'), 'i');
  const expression = text === '' ? undefined : (readExpression(text) ?? withWildcards());
  return { name: name.toLowerCase(), expression, isNegated: negation === '~' };
}

export function readAddressTest(value: string): RegExp {
  if (value === 'loopback') return /^(127\.0\.0\.1|::1)$/;
  if (value === 'lan') return /^((0|10|127|169\.254|192\.168|172\.(1[6-9]|2\d|3[01]))\.|::1?$|f[cd]\w\w:)/;
  const isPrefix = value.endsWith('*');
  return (
    readExpression(value) ?? new RegExp(isPrefix ? `^${escapeRegExp(value.slice(0, -1))}` : `^${escapeRegExp(value)}$`)
  );
}

/** `/expression/replacement/flags`. The expression may be empty. */
export function readSubstitution(value: string): Substitution {
  const [, written, replacement, flags = ''] = /^\/((?:[^\\/]|\\.)*)\/((?:[^\\/]|\\.)*)\/([a-z]*)$/.exec(value) ?? [];
  if (written === undefined || replacement === undefined) {
    refuse('its value must have the form /expression/replacement/flags');
  }
  // A "$" is escaped so that it is not taken for the start of the options.
  const source = written.replace(/\\(.)/g, (pair, character) => (character === '$' ? character : pair));
  checkedRegExp(source, flags);
  return { source, flags, replacement: replacement.replace(/\\([$/])/g, '$1') };
}

export function readSkipSteps(value: string): (string | RegExp)[] {
  return value.split(/ +/).map((step) => {
    if (step === '#') refuse('a proxy never sees the part of a URL behind "#"');
    const known = SKIP_STEP.test(step) ? step : readExpression(step);
    if (known === undefined) refuse(`the step ${step} of urlskip is unknown`);
    return known;
  });
}

/** `name` or `name:priority`. */
export function readRedirect(value: string): { name: string; priority: number } {
  const [, name = '', priority = '0'] = /^%?(.*?)(?::(-?\d+))?$/.exec(value) ?? [];
  return { name, priority: Number(priority) };
}
