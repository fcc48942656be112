import { ITEMS_PER_STEP, runSteps, type Steps } from '../steps.ts';
import { trimBytes } from '../text/bytes.ts';
import { type SourceLine, scanLines } from './lines.ts';

type BlockKind = 'section' | 'alias' | 'settings' | 'description' | 'unknown';

/** A heading in braces and every line up to the next one, blank and comment lines included. */
export interface Block {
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

function kindOf(heading: string): BlockKind {
  if (isSectionHeading(heading)) return 'section';
  const name = heading.endsWith('}}') ? trimBytes(heading.slice(2, -2)).toLowerCase() : '';
  return name === 'alias' || name === 'settings' || name === 'description' ? name : 'unknown';
}

export function* parseActionsFileInSteps(text: string): Steps<ActionsDocument> {
  const document: ActionsDocument = { preamble: [], blocks: [] };
  let body = document.preamble;
  let count = 0;
  for (const line of scanLines(text)) {
    if (line.content.startsWith('{')) {
      body = [];
      document.blocks.push({ kind: kindOf(line.content), heading: line, body });
    } else {
      body.push(line);
    }
    if (++count % ITEMS_PER_STEP === 0) yield;
  }
  return document;
}

export function parseActionsFile(text: string): ActionsDocument {
  return runSteps(parseActionsFileInSteps(text));
}

export function printActionsFile({ preamble, blocks }: ActionsDocument): string {
  const lines = [...preamble, ...blocks.flatMap(({ heading, body }) => [heading, ...body])];
  return lines.map((line) => line.raw).join('');
}
