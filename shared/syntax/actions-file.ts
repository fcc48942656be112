import { trimBytes } from '../text/bytes.ts';
import { type SourceLine, scanLines } from './lines.ts';

export type BlockKind = 'section' | 'alias' | 'settings' | 'description' | 'unknown';

/** A heading in braces and every line up to the next one, blank and comment lines included. */
interface Block {
  readonly kind: BlockKind;
  readonly heading: SourceLine;
  readonly body: SourceLine[];
}

/** The outline of an actions file. It holds every byte, also of a file with errors; `compileActions` gives it meaning. */
interface ActionsDocument {
  /** The lines before the first heading. */
  readonly preamble: SourceLine[];
  readonly blocks: Block[];
}

/** Whether a line's content opens a section, as opposed to a block in double braces. */
export function isSectionHeading(content: string): boolean {
  return content.startsWith('{') && !content.startsWith('{{');
}

/** The kind of block that a line's content opens, if it opens one. */
export function blockKindOf(content: string): BlockKind | undefined {
  if (!content.startsWith('{')) return undefined;
  if (isSectionHeading(content)) return 'section';
  const name = content.endsWith('}}') ? trimBytes(content.slice(2, -2)).toLowerCase() : '';
  return name === 'alias' || name === 'settings' || name === 'description' ? name : 'unknown';
}

export function parseActionsFile(text: string): ActionsDocument {
  const document: ActionsDocument = { preamble: [], blocks: [] };
  let body = document.preamble;
  for (const line of scanLines(text)) {
    const kind = blockKindOf(line.content);
    if (kind) {
      body = [];
      document.blocks.push({ kind, heading: line, body });
    } else {
      body.push(line);
    }
  }
  return document;
}

export function printActionsFile({ preamble, blocks }: ActionsDocument): string {
  const lines = [...preamble, ...blocks.flatMap(({ heading, body }) => [heading, ...body])];
  return lines.map((line) => line.raw).join('');
}
