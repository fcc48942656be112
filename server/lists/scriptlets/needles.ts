import { escapeRegExp } from '../../../shared/regex/escape.ts';
import type { Needle, RequestNeedles } from '../../../shared/scriptlets/rules.ts';
import { checkedRegExp } from '../unusable-rule.ts';
import { splitWords } from './words.ts';

const BETWEEN_SLASHES = /^\/(.+)\/([gimsu]*)$/;

interface PlainText {
  /** Plain text must be the whole subject, and not just occur in it. */
  readonly isWhole?: boolean;
  readonly flags?: string;
}

export function checkedNeedle(source: string, flags = ''): Needle {
  checkedRegExp(source, flags);
  return { source, flags };
}

export function isExpression(text: string): boolean {
  return BETWEEN_SLASHES.test(text);
}

/** Reads `/expression/flags` or plain text. An empty needle matches everything. */
export function readNeedle(text = '', { isWhole = false, flags = '' }: PlainText = {}): Needle {
  if (text === '') return { source: '', flags: '' };
  const [, source, ownFlags] = BETWEEN_SLASHES.exec(text) ?? [];
  if (source !== undefined) return checkedNeedle(source, ownFlags);
  return { source: isWhole ? `^${escapeRegExp(text)}$` : escapeRegExp(text), flags };
}

/** A leading `!` turns the needle round. */
export function readNegatable(text = ''): Needle {
  return text.startsWith('!') ? { ...readNeedle(text.slice(1)), isNegated: true } : readNeedle(text);
}

export function readOptional(
  text: string | undefined,
  read: (text: string) => Needle = readNeedle,
): Needle | undefined {
  return text ? read(text) : undefined;
}

/** Reads words such as `/ads/ method:POST`. One without a name is about the URL. */
export function readRequestNeedles(text: string | undefined): RequestNeedles {
  return splitWords(text).map((word) => {
    const [, name = 'url', needle = word] = /^([\w$-]+):(?!\/\/)(.*)$/.exec(word) ?? [];
    return { name, needle: readNegatable(needle) };
  });
}

/** Outside prevent-fetch, a later needle takes the place of an earlier one with the same name. */
export function readDistinctRequestNeedles(text: string | undefined): RequestNeedles {
  return [...new Map(readRequestNeedles(text).map((each) => [each.name, each])).values()];
}
