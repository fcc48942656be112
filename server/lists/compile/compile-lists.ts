import type { ListMarks } from '../../../shared/syntax/subscriptions.ts';
import { causeOf } from '../../base/system-error.ts';
import { readListFile } from '../../config/list-file.ts';
import type { HostTableData } from './host-table.ts';
import { type ListSummary, RuleCollection, readList } from './read-list.ts';

export interface ListFile extends ListMarks {
  readonly path: string;
  /** What to call a list that has no title. */
  readonly name: string;
}

export type ListOutcome = { readonly summary: ListSummary } | { readonly problem: string };

/** All lists as one, in a form that needs no parsing to be put to use. */
export interface CompiledLists {
  /** One for each file, in their order. */
  readonly outcomes: readonly ListOutcome[];
  readonly hosts: HostTableData;
  /** Missing where the lists name only whole hosts. */
  readonly engine: Uint8Array<ArrayBuffer> | undefined;
  /** Missing where no rule acts in a page. */
  readonly pages: Uint8Array<ArrayBuffer> | undefined;
}

async function readInto(rules: RuleCollection, file: ListFile, list: number): Promise<ListOutcome> {
  try {
    return { summary: readList(await readListFile(file.path), list, rules, file) };
  } catch (error) {
    return { problem: causeOf(error) };
  }
}

export async function compileLists(files: readonly ListFile[]): Promise<CompiledLists> {
  const rules = new RuleCollection();
  const outcomes: ListOutcome[] = [];
  for (const [list, file] of files.entries()) outcomes.push(await readInto(rules, file, list));
  return { outcomes, hosts: rules.hosts.finish(), engine: rules.network.finish(), pages: rules.pages.finish() };
}

/** Whether a download is fit to replace the last good copy. */
export async function inspectList(path: string): Promise<ListOutcome> {
  const outcome = await readInto(new RuleCollection(), { path, name: '', isTrusted: true, blocksTunnels: false }, 0);
  if ('problem' in outcome || outcome.summary.network + outcome.summary.hiding > 0) return outcome;
  return { problem: outcome.summary.skipped === 0 ? 'it is empty' : 'it holds no rule that Privet can use' };
}
