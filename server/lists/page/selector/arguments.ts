// Reads the arguments of the operators and actions that take no procedural selector.

import type { Action, Step, TextPattern } from '../../../../shared/page/procedure.ts';
import { safeDeclarations } from '../../../../shared/page/selector.ts';
import { escapeRegExp } from '../../../../shared/regex/escape.ts';
import { checkedRegExp, refuse } from '../../unusable-rule.ts';
import { readPlainCss } from './plain-css.ts';

const QUOTED = /^(?:"((?:\\.|[^"\\])*)"|'((?:\\.|[^'\\])*)')$/s;
const NAME_AND_VALUE = /^("(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|[^=]+)(?:=(.*))?$/s;
const MAX_LEVELS = 255;
const ANYTHING: TextPattern = ['', ''];

function unquote(text: string): string {
  const [, double, single] = QUOTED.exec(text) ?? [];
  return (
    (double ?? single)?.replace(/\\(.)/gs, (both, sign) => (sign === text[0] || sign === '\\' ? sign : both)) ?? text
  );
}

/** A /regular expression/, or literal text that is a part or the whole of what it is compared with. */
function patternOf(text: string, extent: 'part' | 'whole', literalFlags = ''): TextPattern {
  const [, source, flags = ''] = /^\/(.+)\/([imsu]*)$/s.exec(text) ?? [];
  if (source !== undefined) {
    checkedRegExp(source, flags);
    return [source, flags];
  }
  const literal = escapeRegExp(text);
  return [extent === 'whole' ? `^${literal}$` : literal, literalFlags];
}

function required(argument: string): string {
  return argument === '' ? refuse('an operator lacks its argument') : argument;
}

function nothing(argument: string): [] {
  return argument.trim() === '' ? [] : refuse(':others() and :remove() take no argument');
}

function nameAndValue(argument: string): [name: string, value: TextPattern | null] {
  const isQuotedWhole = QUOTED.test(argument);
  const [, name = '', value = ''] = NAME_AND_VALUE.exec(isQuotedWhole ? unquote(argument) : argument) ?? [];
  const wanted = unquote(value);
  return [required(unquote(name)), wanted === '' ? null : patternOf(wanted, 'whole')];
}

function matchesAttr(argument: string): Step {
  const [name, value] = nameAndValue(argument);
  return ['matches-attr', patternOf(name, 'whole'), value ?? ANYTHING];
}

function matchesProp(argument: string): Step {
  const [path, value] = nameAndValue(argument);
  return ['matches-prop', path.split('.'), value];
}

function matchesCss(argument: string): Step {
  const [, pseudo, property, value = ''] = /^(?:([a-z-]+),)?\s*([\w-]+)\s*:(.*)$/s.exec(argument) ?? [];
  if (property === undefined) refuse(':matches-css() needs a property and a value');
  return ['matches-css', pseudo ? `::${pseudo}` : '', property, patternOf(value.trim(), 'whole')];
}

function matchesPath(argument: string): Step {
  const asInUrls = unquote(required(argument)).replace(/[^\0-\x7f\p{Cs}]+/gu, encodeURIComponent);
  return ['matches-path', patternOf(asInUrls, 'part')];
}

function minTextLength(argument: string): Step {
  return /^\d{1,9}$/.test(argument)
    ? ['min-text-length', Number(argument)]
    : refuse(':min-text-length() needs a number');
}

function upward(argument: string): Step {
  if (!/^-?\d+$/.test(argument)) return ['upward', readPlainCss(required(argument)).css];
  const levels = Number(argument);
  return levels >= 1 && levels <= MAX_LEVELS ? ['upward', levels] : refuse(`:upward() takes 1 to ${MAX_LEVELS} levels`);
}

function watchAttr(argument: string): Step {
  return ['watch-attr', argument.split(/[\s,]+/).filter((name) => name !== '')];
}

function style(argument: string): Action {
  if (!/[\w-]\s*:/.test(argument)) refuse(':style() needs a declaration');
  const declarations = safeDeclarations(argument.trim());
  return ['style', declarations ?? refuse('the style could load something or reach beyond its rule')];
}

/** In an HTML filter, literal text ignores case. */
function hasText(argument: string, isForHtml: boolean): Step {
  return ['has-text', patternOf(unquote(required(argument)), 'part', isForHtml ? 'i' : '')];
}

export const OPERATORS = new Map<string, (argument: string, isForHtml: boolean) => Step>([
  ['has-text', hasText],
  ['contains', hasText],
  ['-abp-contains', hasText],
  ['matches-attr', matchesAttr],
  ['matches-css', matchesCss],
  ['matches-css-after', (argument) => matchesCss(`after,${argument}`)],
  ['matches-css-before', (argument) => matchesCss(`before,${argument}`)],
  ['matches-media', (argument) => ['matches-media', required(argument)]],
  ['matches-path', matchesPath],
  ['matches-prop', matchesProp],
  ['min-text-length', minTextLength],
  ['others', (argument) => ['others', ...nothing(argument)]],
  ['upward', upward],
  ['nth-ancestor', upward],
  ['watch-attr', watchAttr],
  ['watch-attrs', watchAttr],
  ['xpath', (argument) => ['xpath', unquote(required(argument))]],
]);

export const ACTIONS = new Map<string, (argument: string) => Action>([
  ['style', style],
  ['remove', (argument) => ['remove', ...nothing(argument)]],
  ['remove-attr', (argument) => ['remove-attr', patternOf(unquote(required(argument)), 'whole')]],
  ['remove-class', (argument) => ['remove-class', patternOf(unquote(required(argument)), 'whole')]],
]);
