import { asSwitchedOn, isBlank, type Outline, type SectionSpan } from '../../../../shared/syntax/edit/outline.ts';
import { bytesToText } from '../../../../shared/text/bytes.ts';

/** The list is flat, so that a section of any size scrolls without drawing all of it. */
export interface Row {
  readonly kind: 'heading' | 'pattern' | 'comment' | 'foot';
  readonly section: SectionSpan;
  readonly position: number;
}

/** A comment's words, without the hash signs and the rules that are drawn with them. */
export function commentText(raw: string): string {
  return bytesToText(raw.replace(/^[ \t#]+|[-=#*_]{4,}/g, '')).trim();
}

export function rowsOf({ sections, lines }: Outline): Row[] {
  const rows: Row[] = [];
  for (const section of sections) {
    rows.push({ kind: 'heading', section, position: section.heading });
    for (let position = section.heading + 1; position < section.end; position++) {
      const written = lines[position];
      const line = written && section.isOff ? asSwitchedOn(written) : written;
      if (!line || isBlank(line)) continue;
      if (line.content !== '') rows.push({ kind: 'pattern', section, position });
      else if (commentText(line.raw) !== '') rows.push({ kind: 'comment', section, position });
    }
    rows.push({ kind: 'foot', section, position: section.end });
  }
  return rows;
}

/** The comment above a section's heading. */
export function noteOf({ lines }: Outline, { start, heading }: SectionSpan): string {
  return lines
    .slice(start, heading)
    .map(({ raw }) => commentText(raw))
    .join(' ')
    .trim();
}
