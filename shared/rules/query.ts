export interface QueryParameter {
  /** Decoded, and in lower case. */
  readonly name: string;
  /** Not decoded. */
  readonly value: string;
  /** All that stands between two "&". */
  readonly raw: string;
}

export interface SplitPath {
  readonly pathname: string;
  readonly query: string;
  readonly parameters: readonly QueryParameter[];
}

/** Gives bytes. Broken escapes and %00 stay as they are. */
export function percentDecode(text: string): string {
  return text.replace(/%(?!00)([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16)));
}

function splitOnce(text: string, separator: string): [before: string, after: string] {
  const at = text.indexOf(separator);
  return at < 0 ? [text, ''] : [text.slice(0, at), text.slice(at + 1)];
}

function readParameter(raw: string): QueryParameter {
  const [name, value] = splitOnce(raw, '=');
  return { name: percentDecode(name).toLowerCase(), value, raw };
}

/** Takes a target's path apart, losing no byte of its query. */
export function splitPath(path: string): SplitPath {
  const [pathname, query] = splitOnce(path, '?');
  return { pathname, query, parameters: query === '' ? [] : query.split('&').map(readParameter) };
}

/** An expression for a whole text that is any of these words or patterns, which white space separates. */
export function anyOf(words: string): RegExp {
  return new RegExp(`^(?:${words.trim().split(/\s+/).join('|')})$`, 'is');
}
