import type { SourceLine } from './lines.ts';

const HIDDEN = '(hidden)';
const KEY_PASSWORD = /^(\s*ca[-_]?pass\S*\s)(.*\S)/is;
/** Any word counts as a directive, since a misspelt one is reported with its line too. */
const DIRECTIVE = /^[a-z][\w-]*[ \t]/i;
const SPACES = [' ', '\t', '\r', '\n'];

function blankOut(secret: string): string {
  // The line ends stay, so that the lines of a continued one keep their numbers.
  return HIDDEN + secret.replace(/[^\r\n]+/g, '');
}

/** From the first word with a colon to the last "@": a faulty line may have anything in its password. */
function hideLogins(raw: string): string {
  const colon = raw.indexOf(':');
  const at = raw.lastIndexOf('@');
  if (colon < 0 || at < colon) return raw;
  const start = Math.max(...SPACES.map((space) => raw.lastIndexOf(space, colon))) + 1;
  return raw.slice(0, start) + blankOut(raw.slice(start, at)) + raw.slice(at);
}

/** A line of the main configuration and a message about it, without the passwords that the line may hold. */
export function hidePasswords(line: SourceLine, message: string): { line: SourceLine; message: string } {
  if (!DIRECTIVE.test(line.content)) return { line, message };
  const raw = hideLogins(line.raw.replace(KEY_PASSWORD, (_all, name, value) => name + blankOut(value)));
  if (raw === line.raw) return { line, message };
  // A message about a value starts by quoting it.
  const quoted = /^"(.*)" is not /s.exec(message)?.[1];
  const isSecret = quoted !== undefined && !raw.includes(quoted);
  return { line: { ...line, raw }, message: isSecret ? message.replace(`"${quoted}"`, HIDDEN) : message };
}
