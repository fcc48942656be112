import { NetworkFilter } from '@ghostery/adblocker';
import { RegexError } from '../../../shared/regex/error.ts';
import { compilePcre, type Pcre } from '../../../shared/regex/pcre.ts';
import { textToBytes } from '../../../shared/text/bytes.ts';
import { type FilterNote, MAX_URL_LENGTH, writeNote } from './filter-note.ts';

/** Privet answers a blocked request with its own stand-in, so a redirect to one of uBlock's is a plain block. */
const REDIRECT_OPTION = /(?<=[$,])redirect=[^,]*,|[$,]redirect=[^,]*$/;
/** The library reads `to=` as if it were `domain=`. */
const TARGET_OPTION = /[$,]to=/;
/** Prose, markup or JSON: no URL holds these. */
const NOT_IN_URLS = /[\s"<>{}]/;

/** Nearly every URL holds its scheme, so that tells nothing. */
function bestLiteral(required: Pcre['requiredLiterals']): string {
  const certain = required.flatMap((choices) => (choices.length === 1 ? choices : []));
  const usable = certain.filter((literal) => /^[!-~]+$/.test(literal) && !'https://www.'.includes(literal));
  return usable.reduce((best, literal) => (literal.length > best.length ? literal : best), '');
}

function studyRegex(filter: NetworkFilter): Pick<FilterNote, 'safeLength' | 'literal'> {
  if (!filter.isRegex()) return { safeLength: MAX_URL_LENGTH, literal: '' };
  try {
    const regex = compilePcre(textToBytes(filter.getRegex().source), { ignoreCase: true });
    return { safeLength: Math.min(regex.safeLength, MAX_URL_LENGTH), literal: bestLiteral(regex.requiredLiterals) };
  } catch (error) {
    if (error instanceof RegexError) return { safeLength: 0, literal: '' };
    throw error;
  }
}

/** A blocking rule or an exception. Undefined for one that is broken, or that does something a proxy cannot. */
export function readNetworkRule(text: string, list: number, line: number): NetworkFilter | undefined {
  const isException = text.startsWith('@@');
  const filter = NetworkFilter.parse(isException ? text : text.replace(REDIRECT_OPTION, ''));
  if (!filter || TARGET_OPTION.test(text)) return undefined;
  if (filter.isCSP() || filter.isRedirect() || filter.isRemoveParam() || filter.isReplace()) return undefined;
  if (!filter.isFullRegex() && NOT_IN_URLS.test(filter.getFilter())) return undefined;
  if (!isException && (filter.isGenericHide() || filter.isSpecificHide())) return undefined;
  const rawLine = writeNote({ list, line, text, ...studyRegex(filter) });
  return new NetworkFilter({ ...filter, rawLine, regex: undefined });
}
