import { compileJob } from '../regex/job.ts';
import { RegexError } from '../regex/pcre.ts';
import { isWellFormedPortList } from '../rules/port-list.ts';
import { ParseError } from '../syntax/diagnostics.ts';
import { parseRouteOverride } from '../syntax/route.ts';
import { ACTIONS, type ActionName } from './catalogue.ts';
import type { ParameterDefinition } from './definition.ts';

const ABSOLUTE_URL = /^[a-z][a-z\d+.-]*:/i;
const HEADER_LINE = /^[\w!#$%&'*+.^`|~-]+:/;

/** Whether the value of `+redirect` is a substitution; `ssh://host` is a URL although it starts with "s". */
export function isSubstitution(value: string): boolean {
  return value.startsWith('s') && !/^[a-z][a-z\d+.-]+:/i.test(value);
}

function failureOf(read: () => unknown): string | undefined {
  try {
    read();
    return undefined;
  } catch (error) {
    if (error instanceof ParseError || error instanceof RegexError) return error.message;
    throw error;
  }
}

function formatProblem(format: ParameterDefinition['format'], value: string): string | undefined {
  switch (format) {
    case 'integer':
      return /^[+-]?\d+$/.test(value) ? undefined : 'it is not a whole number';
    case 'ports':
      return isWellFormedPortList(value) ? undefined : 'it is not a list of ports, such as 80,443,8000-8999';
    case 'header':
      return HEADER_LINE.test(value) ? undefined : 'a header is written "Name: value"';
    case 'route':
      return failureOf(() => parseRouteOverride(value));
    case 'url-or-job':
      return isSubstitution(value) ? failureOf(() => compileJob(value)) : formatProblem('url', value);
    case 'url':
      return ABSOLUTE_URL.test(value) ? undefined : 'it is not an absolute URL';
    case undefined:
      return undefined;
  }
}

/** Why a value will not work as the parameter of an action, if it will not. */
export function parameterProblem(name: ActionName, value: string): string | undefined {
  const { keywords = {}, keywordsOnly, format } = ACTIONS[name].parameter ?? {};
  if (Object.hasOwn(keywords, value.toLowerCase())) return undefined;
  if (keywordsOnly) return `it must be one of: ${Object.keys(keywords).join(', ')}`;
  return formatProblem(format, value);
}
