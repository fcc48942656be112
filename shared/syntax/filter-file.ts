import { compileJob, type Job } from '../regex/job.ts';
import { RegexError } from '../regex/pcre.ts';
import { ITEMS_PER_STEP, runSteps, type Steps } from '../steps.ts';
import { splitFirstWord, trimBytes } from '../text/bytes.ts';
import { didYouMean } from '../text/nearest.ts';
import { type Diagnostic, type Origin, Reporter } from './diagnostics.ts';
import { type SourceLine, scanLines } from './lines.ts';

/** Each kind is named after the action that uses it; in capitals it is the keyword of a heading. */
export const FILTER_KINDS = [
  'filter',
  'client-header-filter',
  'server-header-filter',
  'client-body-filter',
  'client-header-tagger',
  'server-header-tagger',
  'client-body-tagger',
  'external-filter',
] as const;

export type FilterKind = (typeof FILTER_KINDS)[number];

export interface FilterJob extends Origin {
  readonly job: Job;
}

export interface Filter extends Origin {
  readonly kind: FilterKind;
  readonly name: string;
  readonly description: string;
  readonly jobs: FilterJob[];
  /** The shell command of an external filter, which has no jobs. */
  command?: string;
}

export interface FilterFile {
  readonly filters: Filter[];
  readonly diagnostics: Diagnostic[];
}

export const FILTER_KEYWORDS = new Map(FILTER_KINDS.map((kind) => [`${kind.toUpperCase()}:`, kind]));

function readHeading(line: SourceLine, reporter: Reporter): Filter | undefined {
  const keyword = line.content.slice(0, line.content.indexOf(':') + 1);
  const kind = FILTER_KEYWORDS.get(keyword);
  if (kind === undefined) return undefined;
  const [name, description] = splitFirstWord(trimBytes(line.content.slice(keyword.length)));
  if (name === '') reporter.report('error', line, `"${keyword}" must be followed by a name`);
  return { file: reporter.file, line: line.number, kind, name, description, jobs: [] };
}

function addJob(filter: Filter, line: SourceLine, reporter: Reporter): void {
  if (filter.kind === 'external-filter') {
    if (filter.command === undefined) filter.command = line.content;
    else reporter.report('warning', line, 'an external filter has one command; this further line is left out');
    return;
  }
  try {
    filter.jobs.push({ file: filter.file, line: line.number, job: compileJob(line.content) });
  } catch (error) {
    if (!(error instanceof RegexError)) throw error;
    const hint = didYouMean(splitFirstWord(line.content)[0], FILTER_KEYWORDS.keys());
    reporter.report('warning', line, `this job of "${filter.name}" is left out: ${error.message}${hint}`);
  }
}

/** A bad job is a warning and is dropped alone, as in Privoxy. */
export function* parseFilterFileInSteps(file: string, text: string): Steps<FilterFile> {
  const reporter = new Reporter(file);
  const filters: Filter[] = [];
  let count = 0;
  for (const line of scanLines(text)) {
    if (line.content === '') continue;
    const heading = readHeading(line, reporter);
    const current = filters.at(-1);
    if (heading) filters.push(heading);
    else if (current) addJob(current, line, reporter);
    else reporter.report('warning', line, 'this line is left out: it stands before the first "FILTER:" heading');
    // A job costs about as much as eight patterns.
    if (++count % (ITEMS_PER_STEP / 8) === 0) yield;
  }
  return { filters, diagnostics: reporter.diagnostics };
}

export function parseFilterFile(file: string, text: string): FilterFile {
  return runSteps(parseFilterFileInSteps(file, text));
}
