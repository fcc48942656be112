import { splitFirstWord, trimBytes } from '../../text/bytes.ts';
import { FILTER_KEYWORDS } from '../filter-file.ts';
import { scanLines } from '../lines.ts';

/** Under each name, the commands of the external filters in their order. Jobs are not compiled, so this is quick. */
function externalCommands(text: string): Map<string, string[]> {
  const byName = new Map<string, string[]>();
  let awaitingCommand: string[] | undefined;
  for (const { content } of scanLines(text)) {
    if (content === '') continue;
    const keyword = content.slice(0, content.indexOf(':') + 1);
    if (awaitingCommand && !FILTER_KEYWORDS.has(keyword)) awaitingCommand.splice(-1, 1, content);
    awaitingCommand = undefined;
    if (keyword !== 'EXTERNAL-FILTER:') continue;
    const [name] = splitFirstWord(trimBytes(content.slice(keyword.length)));
    awaitingCommand = [...(byName.get(name) ?? []), ''];
    byName.set(name, awaitingCommand);
  }
  return byName;
}

/**
 * Whether the text `after` of a filter file has an external filter that `before` lacks, or gives one another command.
 * Removing one is allowed, unless that uncovers a later filter of the same name.
 */
export function addsOrChangesExternalFilter(before: string, after: string): boolean {
  const known = externalCommands(before);
  return [...externalCommands(after)].some(([name, commands]) =>
    commands.some((command, position) => known.get(name)?.[position] !== command),
  );
}
