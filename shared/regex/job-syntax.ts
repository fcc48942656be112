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
