// Edits that one click makes: a given heading with a given pattern. Those of the editor, by position, are in sections.ts.

import { isSectionHeading } from '../actions-file.ts';
import { endLastLine, lineEndOf, type SourceLine, scanLines } from '../lines.ts';

/** At the end, where it has the last word. The blank line also ends a line that a backslash left open. */
export function appendSection(text: string, heading: string, pattern: string): string {
  const lineEnd = lineEndOf(text);
  const gap = text === '' ? '' : lineEnd;
  return `${endLastLine(text, lineEnd)}${gap}${heading}${lineEnd}${pattern}${lineEnd}`;
}

/** Above the other sections, so that the exceptions among them still win. */
export function prependSection(text: string, heading: string, pattern: string): string {
  let at = 0;
  for (const { raw, content } of scanLines(text)) {
    if (isSectionHeading(content)) {
      return text.slice(0, at) + [heading, pattern, '', ''].join(lineEndOf(text)) + text.slice(at);
    }
    at += raw.length;
  }
  return appendSection(text, heading, pattern);
}

/** Takes out the last such pattern under such a heading, and the heading if nothing else is under it. */
export function removeFromSection(text: string, heading: string, pattern: string): string | undefined {
  const lines = [...scanLines(text)];
  let current: SourceLine | undefined;
  let found: { heading: SourceLine; pattern: SourceLine } | undefined;
  for (const line of lines) {
    if (line.content.startsWith('{')) current = line;
    if (current?.content === heading && line.content === pattern) found = { heading: current, pattern: line };
  }
  if (!found) return undefined;
  const unwanted = new Set([found.pattern]);
  const start = lines.indexOf(found.heading);
  const next = lines.slice(start + 1).find((line) => line.content !== '' && !unwanted.has(line));
  if (!next || next.content.startsWith('{')) unwanted.add(found.heading);
  return lines
    .filter((line) => !unwanted.has(line))
    .map(({ raw }) => raw)
    .join('');
}
