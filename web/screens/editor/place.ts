import { findRuleFile, type RuleFile } from '../../../shared/api/editor.ts';

const VIEWS = ['sections', 'aliases', 'text', 'playground', 'search'] as const;

export type View = (typeof VIEWS)[number];

/** Where in the editor the user is: the query of its address. */
export interface Place {
  readonly f?: string;
  readonly view?: View;
  readonly line?: number;
  /** `actions` opens the form of the section or alias at `line`; `new` opens an empty one. */
  readonly edit?: string;
  /** What the search looks for. */
  readonly q?: string;
}

export function readPlace(query: URLSearchParams): Place {
  const line = Number(query.get('line'));
  return {
    f: query.get('f') ?? undefined,
    view: VIEWS.find((view) => view === query.get('view')),
    line: Number.isInteger(line) && line > 0 ? line : undefined,
    edit: query.get('edit') ?? undefined,
    q: query.get('q') ?? undefined,
  };
}

export function linkTo(place: Place): string {
  const given = Object.entries(place).filter(([, value]) => value !== undefined);
  return `?${new URLSearchParams(given.map(([name, value]) => [name, String(value)]))}`;
}

/** The file's name, or its path where an earlier file has the same name. */
export function addressOf(files: readonly RuleFile[], file: RuleFile): string {
  return findRuleFile(files, file.name) === file ? file.name : file.path;
}
