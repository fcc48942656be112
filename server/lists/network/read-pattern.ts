import { domainToASCII } from 'node:url';
import { checkedRegExp, refuse } from '../unusable-rule.ts';
import type { NetworkRule } from './rule.ts';

const MAX_PATTERN_LENGTH = 1024;
const HOST_NAME = /^(?:[a-z\d][\w-]*\.)*[a-z\d][a-z\d-]*[a-z\d]$/;
/** Prose, markup or JSON: no URL holds these. */
const NOT_IN_URLS = /[\s"<>\p{Cc}\p{Cs}]/u;
const NOT_ASCII = /[^\0-\x7f]+/g;
const HOST_PART = /^((?:[a-z*]*:?\/\/)?)([^/?^:|]+)/;

function labelToAscii(label: string): string {
  return label.search(NOT_ASCII) < 0 ? label : domainToASCII(label) || label;
}

/** As a browser sends it: Punycode in the host, and percent-encoded behind it. */
function toAscii(text: string): string {
  if (text.search(NOT_ASCII) < 0) return text;
  return text
    .replace(HOST_PART, (_all, scheme: string, host: string) => scheme + host.replace(/[^.]+/g, labelToAscii))
    .replace(NOT_ASCII, (characters) => encodeURIComponent(characters).toLowerCase());
}

/** `hostAnchors` are those behind which a name means that very host, and not just its letters. */
function readGlob(text: string, hostAnchors: readonly string[]): string {
  if (NOT_IN_URLS.test(text)) refuse('no URL holds a space, a quote or an angle bracket');
  if (text.includes('#')) refuse('a proxy never sees the part of a URL behind "#"');
  if (text.length > MAX_PATTERN_LENGTH) refuse('its pattern is too long');
  const [, opening = '', written = '', closing = ''] = /^(\|{0,2})(.*?)(\|?)$/.exec(text.toLowerCase()) ?? [];
  const body = toAscii(written).replace(/\*+/g, '*');
  const start = /^[a-z\d%]/.test(body) ? opening : '';
  const end = body === '' || body.endsWith('*') ? '' : closing;
  if (HOST_NAME.test(body) && end === '' && hostAnchors.includes(start)) return `||${body}^`;
  const core = end === '' ? body.replace(/\*\^?\*?$/, '') : body;
  return start + core.replace(/^\*/, '') + end;
}

export function isRegexPattern(text: string): boolean {
  return text.length > 2 && text.startsWith('/') && text.endsWith('/');
}

/** Reads what stands before a rule's options. It may refuse the rule. */
export function readPattern(
  text: string,
  { matchesCase, hostAnchors }: { matchesCase: boolean; hostAnchors: readonly string[] },
): Pick<NetworkRule, 'pattern' | 'regexFlags'> {
  if (!isRegexPattern(text)) {
    if (matchesCase) refuse('match-case needs a regular expression');
    return { pattern: readGlob(text, hostAnchors) };
  }
  const [pattern, regexFlags] = [text.slice(1, -1), matchesCase ? '' : 'i'];
  checkedRegExp(pattern, regexFlags);
  return { pattern, regexFlags };
}
