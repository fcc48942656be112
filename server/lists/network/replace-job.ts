import { textToBytes } from '../../../shared/text/bytes.ts';
import { readSubstitution } from './values.ts';

/** No rule holds this character. */
const DELIMITER = '\x01';

function withoutUnicodeEscapes(source: string): string {
  return source.replace(/\\(?:u([\da-f]{4})|.)/gi, (all, digits?: string) => {
    if (digits === undefined) return all;
    return digits.startsWith('00') && digits < '0080'
      ? `\\x${digits.slice(2)}`
      : String.fromCharCode(Number.parseInt(digits, 16));
  });
}

/** In JavaScript a backslash is plain text, and "$$" is a dollar sign. */
function toJobReplacement(replacement: string): string {
  return replacement.replace(/\\|\$\$|\$(?![1-9&`'])/g, (found) => (found === '\\' ? '\\\\' : '\\$'));
}

/** The value of `replace` as a job of a filter, so that it runs in the filtering threads. It may refuse the rule. */
export function toJobCommand(value: string): string {
  const { source, replacement, flags } = readSubstitution(value);
  const pattern = withoutUnicodeEscapes(source).replaceAll('[^]', '[\\s\\S]');
  return textToBytes(['s', pattern, toJobReplacement(replacement), flags.replace(/[^gims]/g, '')].join(DELIMITER));
}
