import type { tryPattern } from '../../../../shared/api/editor.ts';
import type { BodyOf, ResponseOf } from '../../../../shared/api/endpoint.ts';
import { matchesRegex, matchesUrl, toSubject } from '../../../../shared/rules/match.ts';
import { type Pattern, parsePattern } from '../../../../shared/rules/pattern.ts';
import type { RegexGuard } from '../../../../shared/rules/regex-guard.ts';
import { parseTypedUrl } from '../../../../shared/rules/target.ts';
import { ParseError } from '../../../../shared/syntax/diagnostics.ts';
import { bytesToText, textToBytes } from '../../../../shared/text/bytes.ts';
import type { Exchange } from '../../../engine/exchange/exchange.ts';
import type { Tracer } from '../../../engine/trace/trace-request.ts';
import { ApiError } from '../../visit/api-error.ts';

const ORIGIN = { file: 'a pattern tried in the editor', line: 1 };

function readPattern(text: string): Pattern {
  try {
    return parsePattern(textToBytes(text));
  } catch (error) {
    throw error instanceof ParseError ? new ApiError(422, bytesToText(error.message)) : error;
  }
}

export function matchPattern(
  { snapshot, client }: Exchange,
  body: BodyOf<typeof tryPattern>,
  usualGuard: RegexGuard,
  tracer: Tracer,
): ResponseOf<typeof tryPattern> {
  const pattern = readPattern(body.pattern);
  let wasStopped = false;
  const guard: RegexGuard = (match, origin) => {
    const result = usualGuard(match, origin);
    wasStopped ||= result === undefined;
    return result;
  };
  const resultOf = (matches: boolean): ResponseOf<typeof tryPattern>['result'] => {
    if (wasStopped) return 'too slow';
    return matches ? 'match' : 'no match';
  };
  if (pattern.kind !== 'url') {
    const matches = matchesRegex(pattern.regex, textToBytes(body.subject), guard, ORIGIN);
    return { result: resultOf(matches), isPathHidden: false };
  }
  const target = parseTypedUrl(body.subject);
  if (!target) throw new ApiError(422, 'That is not an http or https address.');
  return {
    result: resultOf(matchesUrl(pattern, toSubject(target, guard), ORIGIN)),
    isPathHidden: pattern.path !== undefined && tracer.trace(snapshot, { target, client }).isPathHidden,
  };
}
