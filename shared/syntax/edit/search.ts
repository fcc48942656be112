import { ITEMS_PER_STEP, type Steps } from '../../steps.ts';
import { bytesToText } from '../../text/bytes.ts';
import { EACH_LINE } from '../lines.ts';

interface Matches {
  /** How many lines match; `hits` has the first of them. */
  readonly total: number;
  readonly hits: { line: number; excerpt: string }[];
}

const MAX_HITS = 50;
const EXCERPT_LENGTH = 160;
const LEAD_LENGTH = 40;

/** The lines of a file that hold a text, whatever its case. "ads.example" also finds "ads\.example". */
export function* searchLines(bytes: string, query: string): Steps<Matches> {
  const wanted = query.toLowerCase();
  const hits: Matches['hits'] = [];
  let total = 0;
  let line = 0;
  for (const [, raw = ''] of bytes.matchAll(EACH_LINE)) {
    if (++line % ITEMS_PER_STEP === 0) yield;
    const text = bytesToText(raw);
    const lower = text.toLowerCase();
    const at = lower.includes(wanted) ? lower.indexOf(wanted) : lower.replaceAll('\\', '').indexOf(wanted);
    if (at < 0 || ++total > MAX_HITS) continue;
    const start = text.length > EXCERPT_LENGTH ? Math.max(0, at - LEAD_LENGTH) : 0;
    hits.push({ line, excerpt: (start > 0 ? '…' : '') + text.slice(start, start + EXCERPT_LENGTH).trim() });
  }
  return { total, hits };
}
