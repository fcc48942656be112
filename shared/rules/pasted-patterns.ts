import { escapeRegExp } from '../regex/escape.ts';
import { LINE_END } from '../syntax/lines.ts';
import { defaultPortOf, parseTypedUrl } from './target.ts';

interface PatternChoice {
  readonly label: string;
  readonly pattern: string;
}

const HOSTS_FILE_LINE = /^(?:0\.0\.0\.0|127\.0\.0\.1|::1?)\s+(\S.*)$/;

/** Patterns that match a URL, the closest first. None where the text is not an http or https URL. */
export function patternsForUrl(typed: string): PatternChoice[] {
  const target = /^https?:\/\/\S/i.test(typed.trim()) ? parseTypedUrl(typed) : undefined;
  if (!target) return [];
  const { host, port, scheme, path } = target;
  const name = host.includes(':') ? `<${host}>` : host.replace(/\.$/, '');
  const site = port === defaultPortOf(scheme) ? name : `${name}:${port}`;
  const page = path.replace(/\?.*/s, '');
  const isAddress = host.includes(':') || /^[\d.]+$/.test(host);
  return [
    ...(path === page ? [] : [{ label: 'This address', pattern: site + escapeRegExp(path) }]),
    ...(page === '/' ? [] : [{ label: 'This path', pattern: site + escapeRegExp(page) }]),
    { label: 'This host', pattern: site },
    ...(isAddress ? [] : [{ label: 'The whole site', pattern: `.${name.replace(/^www\.(?=.*\.)/, '')}` }]),
  ];
}

/** A URL becomes its closest pattern; anything else is taken to be one. */
export function toPattern(typed: string): string {
  return patternsForUrl(typed)[0]?.pattern ?? typed.trim();
}

/** The patterns in pasted text: patterns, URLs or a hosts file, one a line. Comments and repeats are left out. */
export function patternsIn(pasted: string): string[] {
  const patterns = pasted.split(LINE_END).flatMap((line) => {
    const text = line.replace(/(^|\s)#.*/s, '').trim();
    if (text === '') return [];
    return HOSTS_FILE_LINE.exec(text)?.[1]?.split(/\s+/) ?? [toPattern(text.replaceAll('\\#', '#'))];
  });
  return [...new Set(patterns)];
}
