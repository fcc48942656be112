import type { ListMarks } from '../../../shared/syntax/subscriptions.ts';
import { causeOf } from '../../base/system-error.ts';
import { readListFile } from '../../config/list-file.ts';
import type { HostPattern } from './host-pattern-collector.ts';
import type { HostTableData } from './host-table.ts';
import { Includes, type Part, type SoughtPart } from './includes.ts';
import { type ListSummary, readList } from './read-list.ts';
import { RuleCollection } from './rule-lines.ts';

export interface ListFile extends ListMarks {
  readonly path: string;
  /** What to call a list that has no title. */
  readonly name: string;
  /** Set where the file is the copy of a download. */
  readonly url?: string;
  /** The bytes of user.list, which are not read from disk again. */
  readonly ownRules?: string;
}

export type ListOutcome =
  { readonly summary: ListSummary; readonly sought: readonly SoughtPart[] } | { readonly problem: string };

/** All lists as one, in a form that needs no parsing to be put to use. */
export interface CompiledLists {
  /** One for each file, in their order. */
  readonly outcomes: readonly ListOutcome[];
  /** By position: those of the lists, and then those of the files that they include. */
  readonly names: readonly string[];
  readonly hosts: HostTableData;
  readonly hostPatterns: readonly HostPattern[];
  /** Missing where the lists name only whole hosts. */
  readonly engine: Uint8Array<ArrayBuffer> | undefined;
  /** Missing where no rule acts in a page. */
  readonly pages: Uint8Array<ArrayBuffer> | undefined;
}

function readInto(
  rules: RuleCollection,
  file: ListFile,
  list: number,
  placePart?: (part: Part) => number,
): ListOutcome {
  try {
    if (file.ownRules !== undefined) {
      // A browser can write it, so an include would show that browser any file of the folder, keys and all.
      const summary = readList(file.ownRules, list, rules, { ...file, isAdblock: true });
      return { summary: { ...summary, title: undefined }, sought: [] };
    }
    const bytes = readListFile(file.path);
    const includes = new Includes(file, bytes.length);
    return { summary: readList(bytes, list, rules, { ...file, includes, placePart }), sought: includes.sought };
  } catch (error) {
    return { problem: causeOf(error) };
  }
}

export function compileLists(files: readonly ListFile[]): CompiledLists {
  const rules = new RuleCollection();
  const parts: { readonly list: number; readonly name: string }[] = [];
  const outcomes = files.map((file, list) =>
    readInto(rules, file, list, ({ name }) => files.length + parts.push({ list, name }) - 1),
  );
  const names = outcomes.map((outcome, at) => ('summary' in outcome && outcome.summary.title) || files[at]?.name || '');
  return {
    outcomes,
    names: [...names, ...parts.map(({ list, name }) => `${names[list]} (${name})`)],
    hosts: rules.hosts.finish(),
    hostPatterns: rules.hostPatterns.patterns,
    engine: rules.network.finish(),
    pages: rules.pages.finish(),
  };
}

/** Reads one list by itself, and keeps none of its rules. */
export function inspectList(file: ListFile): ListOutcome {
  return readInto(new RuleCollection(), file, 0);
}
