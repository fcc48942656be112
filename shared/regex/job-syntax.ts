import { RegexError } from './error.ts';

export interface JobParts {
  readonly pattern: string;
  readonly replacement: string;
  readonly flags: string;
}

/** Splits `s@pattern@replacement@flags`. An escaped delimiter loses its backslash, whatever it then means. */
export function splitJob(command: string): JobParts {
  const delimiter = command.charAt(1);
  const parts: string[] = [];
  let part = '';
  for (let at = 2; at < command.length; at++) {
    const character = command.charAt(at);
    if (character === delimiter) {
      parts.push(part);
      part = '';
    } else if (character === '\\') {
      const escaped = command.charAt(++at);
      part += escaped === delimiter ? escaped : character + escaped;
    } else {
      part += character;
    }
  }
  const [pattern, replacement] = parts;
  if (pattern === undefined || replacement === undefined) {
    throw new RegexError('a job must have the form s/pattern/replacement/options');
  }
  if (parts.length > 2) throw new RegexError(`the job has more than three of its delimiter "${delimiter}"`);
  return { pattern, replacement, flags: part };
}

const VARIABLE_NAMES = ['url', 'path', 'host', 'origin', 'listen-address'] as const;
const VARIABLE = new RegExp(`\\$(${VARIABLE_NAMES.join('|')})`, 'g');

/** What a job with the option `D` may name as `$url`, `$path` and so on. */
export type JobVariables = Record<(typeof VARIABLE_NAMES)[number], string>;

/** Puts the values into a pattern or a replacement, as hexadecimal escapes: both read those as plain text. */
export function pasteEscaped(text: string, variables: JobVariables): string {
  const escapeByte = (character: string): string =>
    `\\x${(character.charCodeAt(0) & 0xff).toString(16).padStart(2, '0')}`;
  return text.replace(VARIABLE, (_, name: keyof JobVariables) => variables[name].replace(/./gs, escapeByte));
}

export function pasteVerbatim(text: string, variables: JobVariables): string {
  return text.replace(VARIABLE, (_, name: keyof JobVariables) => variables[name]);
}
