/** What a job with the option `D` may name as `$url`, `$path` and so on. */
export interface JobVariables {
  url: string;
  path: string;
  host: string;
  origin: string;
  'listen-address': string;
}

export function variablesAll(value: string): JobVariables {
  return { url: value, path: value, host: value, origin: value, 'listen-address': value };
}

export const NO_VARIABLES = variablesAll('');

const VARIABLE = /\$(url|path|host|origin|listen-address)/g;
/** Other escapes are matched too, so that the second half of `\\` is not taken for the start of one. */
const VARIABLE_OR_ESCAPE = new RegExp(`\\\\?${VARIABLE.source}|\\\\.`, 'gs');
const QUOTATION_OR_OTHER = /(\\Q.*?(?:\\E|$))|(?:\\[^Q]|[^\\])+/gs;

export function pasteVerbatim(text: string, variables: JobVariables): string {
  return text.replace(VARIABLE, (_, name: keyof JobVariables) => variables[name]);
}

/** Pastes the values as hexadecimal escapes, which patterns and replacements both read as plain text. */
export function pasteEscaped(text: string, variables: JobVariables): string {
  return text.replace(VARIABLE_OR_ESCAPE, (token, name?: keyof JobVariables) =>
    name ? hexEscaped(variables[name]) : token,
  );
}

/** Like `pasteEscaped`, but steps out of `\Q…\E` for each value, as escapes mean nothing there. */
export function pasteIntoPattern(pattern: string, variables: JobVariables): string {
  return pattern.replace(QUOTATION_OR_OTHER, (text, quotation?: string) =>
    quotation
      ? quotation.replace(VARIABLE, (_, name: keyof JobVariables) => `\\E${hexEscaped(variables[name])}\\Q`)
      : pasteEscaped(text, variables),
  );
}

function hexEscaped(value: string): string {
  return value.replace(/./gs, (character) => `\\x${(character.charCodeAt(0) & 0xff).toString(16).padStart(2, '0')}`);
}
