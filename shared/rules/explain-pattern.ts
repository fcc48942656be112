import { spellingsOf } from '../regex/spellings.ts';
import { bytesToText } from '../text/bytes.ts';
import { isGlob } from './glob.ts';
import { parsePattern, splitUrlPattern, type TagKind, type UrlPatternParts } from './pattern.ts';

const TAG_SUBJECTS: Record<TagKind, string> = {
  tag: 'Requests with',
  'client-tag': 'Requests from a client that has switched on',
  'no-request-tag': 'Requests whose headers did not give',
  'no-response-tag': 'Responses whose headers did not give',
};

const EITHER = new Intl.ListFormat('en-GB', { type: 'disjunction' });
/** The usual ways to say "anywhere", "in any folder" and "up to the query". */
const ANYWHERE = /^\/(?:\.|\[\^\?\])\*/;
const ANY_FOLDER = /^\/\((?:\.|\[\^\?\])\*\/\)\?/;
const PATH_END = /(?<!\\)(?:\(\$\|\\\?\)|\(\\\?\|\$\)|(?:\(\\\?\.\*\)\?)?\$)$/;

/** "a, b or c", where the expression spells a few texts. */
function inWords(expression: string): string | undefined {
  const spellings = spellingsOf(expression);
  return spellings?.every((text) => text !== '') ? EITHER.format(spellings) : undefined;
}

function explainHost({ host, hostIsRegex }: UrlPatternParts): string {
  if (hostIsRegex && host !== '') return 'certain hosts';
  const name = host.replace(/^\.|\.$/g, '');
  if (name === '') return 'any host';
  const [openLeft, openRight] = [host.startsWith('.'), host.endsWith('.')];
  const like = isGlob(name) ? 'something like ' : '';
  if (openLeft && openRight) return `hosts with ${like}“${name}” as a part of their name`;
  if (openRight) return `hosts whose name starts with ${like}“${name}.”`;
  if (like) return `hosts named like ${name}${openLeft ? ' and their subdomains' : ''}`;
  return openLeft ? `${name} and its subdomains` : `${name}, but not its subdomains`;
}

/** An expression that has no plain words is not repeated, since it stands right beside this. */
function explainPath(path: string): string {
  if (path.length <= 1 || path === '/.*') return 'Everything';
  const isEnded = PATH_END.test(path);
  const inner = path.replace(isEnded ? PATH_END : /(?<!\\)\.\*$/, '');
  const isAnywhere = ANYWHERE.test(inner) || ANY_FOLDER.test(inner);
  const words = inWords(inner.replace(ANYWHERE, '').replace(ANY_FOLDER, '/'));
  if (words === undefined) return 'Certain paths';
  if (isAnywhere) return `Paths that ${isEnded ? 'end in' : 'contain'} ${words}`;
  return `${isEnded ? 'Just the path' : 'Paths that start with'} ${words}`;
}

function explainTag(expression: string): string {
  const isEnded = /(?<!\\)\$$/.test(expression);
  const isStarted = expression.startsWith('^');
  const words = inWords(expression.slice(isStarted ? 1 : 0, isEnded ? -1 : undefined));
  if (words === undefined) return 'a certain tag';
  if (isStarted) return `${isEnded ? 'the tag' : 'a tag that starts with'} ${words}`;
  return `a tag that ${isEnded ? 'ends in' : 'contains'} ${words}`;
}

/** What a pattern matches, in a sentence. Throws ParseError. */
export function explainPattern(bytes: string): string {
  const { kind } = parsePattern(bytes);
  const text = bytesToText(bytes);
  if (kind !== 'url') return `${TAG_SUBJECTS[kind]} ${explainTag(text.slice(text.indexOf(':') + 1))}`;
  const parts = splitUrlPattern(text);
  const ports = parts.ports === undefined ? '' : `, on port ${parts.ports.replaceAll(',', ' or ')}`;
  const sentence = `${explainPath(parts.path)} on ${explainHost(parts)}${ports}`;
  return sentence === 'Everything on any host' ? 'Every address' : sentence;
}
