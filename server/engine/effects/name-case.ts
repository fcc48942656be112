// HTTP/2 keeps no case in header names, but a rule may mind it. So a rule sees such a name as it spells it itself.

import { oncePer } from '../../../shared/once-per.ts';
import type { FilterJob } from '../../../shared/syntax/filter-file.ts';
import { formatHeader, type Header } from '../../http/headers.ts';
import type { Protocol } from '../../http/messages.ts';

/** The words in a job, by their lower case. Those of its pattern come first, and count. */
const spellingsIn = oncePer(({ job }: FilterJob): ReadonlyMap<string, string> => {
  const words = job.source.replaceAll('\\-', '-').match(/[\w-]+/g) ?? [];
  return new Map(words.toReversed().map((word) => [word.toLowerCase(), word]));
});

/** The header line as the job is to see it. */
export function spelledFor(entry: FilterJob, line: string, protocol: Protocol): string {
  if (protocol !== 'HTTP/2') return line;
  const name = line.slice(0, Math.max(0, line.indexOf(':')));
  return (spellingsIn(entry).get(name.toLowerCase()) ?? name) + line.slice(name.length);
}

/** The test of the crunching actions. */
export function containing(text: string, protocol: Protocol): (header: Header) => boolean {
  const withLowerName = text.replace(/^[^:]*/, (name) => name.toLowerCase());
  return (header) => {
    if (formatHeader(header).includes(text)) return true;
    if (protocol !== 'HTTP/2') return false;
    const at = formatHeader([header[0].toLowerCase(), header[1]]).indexOf(withLowerName);
    return at >= 0 && at < header[0].length;
  };
}
