import { bytesToText } from '../text/bytes.ts';
import { isGlob } from './glob.ts';
import { parsePattern, splitUrlPattern, type TagKind, type UrlPatternParts } from './pattern.ts';

const TAG_SUBJECTS: Record<TagKind, string> = {
  tag: 'Requests with a tag that matches',
  'client-tag': 'Requests from a client that has switched on a tag that matches',
  'no-request-tag': 'Requests whose headers gave no tag that matches',
  'no-response-tag': 'Responses whose headers gave no tag that matches',
};

const PLAIN_TEXT = /^(?:[^\\.*+?^$|()[\]{}]|\\[^a-z\d])*$/i;

/** The text that an expression spells, where it has no special character. */
function literalOf(expression: string): string | undefined {
  return PLAIN_TEXT.test(expression) ? expression.replace(/\\(.)/g, '$1') : undefined;
}

function explainHost({ host, hostIsRegex }: UrlPatternParts): string {
  if (hostIsRegex && host !== '') return `hosts whose name ends in a match of the expression ${host}`;
  const name = host.replace(/^\.|\.$/g, '');
  if (name === '') return 'any host';
  const [openLeft, openRight] = [host.startsWith('.'), host.endsWith('.')];
  const like = isGlob(name) ? 'something like ' : '';
  if (openLeft && openRight) return `hosts with ${like}“${name}” as a part of their name`;
  if (openRight) return `hosts whose name starts with ${like}“${name}.”`;
  if (like) return `hosts named like ${name}${openLeft ? ' and their subdomains' : ''}`;
  return openLeft ? `${name} and its subdomains` : `${name}, but not its subdomains`;
}

function explainPath(path: string): string {
  if (path.length <= 1 || path === '/.*') return 'Everything';
  const start = literalOf(path.replace(/\.\*$/, ''));
  if (start !== undefined) return `Paths that start with ${start}`;
  const whole = path.endsWith('$') ? literalOf(path.slice(0, -1)) : undefined;
  if (whole !== undefined) return `Just the path ${whole}`;
  const rest = path.startsWith('/.*') ? path.slice(3) : undefined;
  const inner = rest && literalOf(rest);
  if (inner) return `Paths that contain ${inner}`;
  const ending = rest?.endsWith('$') && literalOf(rest.slice(0, -1));
  return ending ? `Paths that end in ${ending}` : `Paths that start with a match of the expression ${path}`;
}

/** What a pattern matches, in a sentence. Throws ParseError. */
export function explainPattern(bytes: string): string {
  const { kind } = parsePattern(bytes);
  const text = bytesToText(bytes);
  if (kind !== 'url') return `${TAG_SUBJECTS[kind]} ${text.slice(text.indexOf(':') + 1)}`;
  const parts = splitUrlPattern(text);
  const ports = parts.ports === undefined ? '' : `, on port ${parts.ports.replaceAll(',', ' or ')}`;
  const sentence = `${explainPath(parts.path)} on ${explainHost(parts)}${ports}`;
  return sentence === 'Everything on any host' ? 'Every address' : sentence;
}
