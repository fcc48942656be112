import { PAGE_SCRIPTS, type PageScript } from '../page/scripts.ts';
import { safeSelector } from '../page/selector.ts';
import { compileJob, type Job } from '../regex/job.ts';
import { RegexError } from '../regex/pcre.ts';
import { ITEMS_PER_STEP, runSteps, type Steps } from '../steps.ts';
import { bytesToText, splitFirstWord, trimBytes } from '../text/bytes.ts';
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
  /** It stands after `markup-only`, and sees only the markup of HTML pages. */
  readonly isForMarkup: boolean;
}

export interface Filter extends Origin {
  readonly kind: FilterKind;
  readonly name: string;
  readonly description: string;
  readonly jobs: FilterJob[];
  /** The names after `page-script`. */
  readonly pageScripts: PageScript[];
  /** The selectors after `hide`. */
  readonly hidden: string[];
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
  return { file: reporter.file, line: line.number, kind, name, description, jobs: [], pageScripts: [], hidden: [] };
}

const MARKUP_ONLY = 'markup-only';
/** The lines of a `FILTER:` that are no jobs. Privoxy has none of them. */
export const FILTER_LINE_WORDS = [MARKUP_ONLY, 'page-script', 'hide'];

/** Reads a line that says what the filter adds to a page. False for any other line. */
function addForPage(filter: Filter, line: SourceLine, reporter: Reporter): boolean {
  const [word, value] = splitFirstWord(line.content);
  const leaveOut = (cause: string): void => reporter.report('warning', line, `this line is left out: ${cause}`);
  if (word === 'page-script') {
    const name = PAGE_SCRIPTS.find((each) => each === value);
    if (name) filter.pageScripts.push(name);
    else leaveOut(`there is no page script "${bytesToText(value)}"${didYouMean(value, PAGE_SCRIPTS)}`);
  } else if (word === 'hide') {
    const selector = safeSelector(bytesToText(value));
    if (selector) filter.hidden.push(selector);
    else leaveOut('"hide" must be followed by a CSS selector');
  }
  return word === 'page-script' || word === 'hide';
}

function addJob(filter: Filter, line: SourceLine, isForMarkup: boolean, reporter: Reporter): void {
  if (filter.kind === 'external-filter') {
    if (filter.command === undefined) filter.command = line.content;
    else reporter.report('warning', line, 'an external filter has one command; this further line is left out');
    return;
  }
  try {
    filter.jobs.push({ file: filter.file, line: line.number, job: compileJob(line.content), isForMarkup });
  } catch (error) {
    if (!(error instanceof RegexError)) throw error;
    const hint = didYouMean(splitFirstWord(line.content)[0], [...FILTER_KEYWORDS.keys(), ...FILTER_LINE_WORDS]);
    reporter.report('warning', line, `this job of "${filter.name}" is left out: ${error.message}${hint}`);
  }
}

/** A bad job is a warning and is dropped alone, as in Privoxy. */
export function* parseFilterFileInSteps(file: string, text: string): Steps<FilterFile> {
  const reporter = new Reporter(file);
  const filters: Filter[] = [];
  let count = 0;
  let markupFilter: Filter | undefined;
  for (const line of scanLines(text)) {
    if (line.content === '') continue;
    const heading = readHeading(line, reporter);
    const current = filters.at(-1);
    if (heading) {
      filters.push(heading);
    } else if (!current) {
      reporter.report('warning', line, 'this line is left out: it stands before the first "FILTER:" heading');
    } else if (current.kind === 'filter' && line.content === MARKUP_ONLY) {
      markupFilter = current;
    } else if (current.kind !== 'filter' || !addForPage(current, line, reporter)) {
      addJob(current, line, current === markupFilter, reporter);
    }
    // A job costs about as much as eight patterns.
    if (++count % (ITEMS_PER_STEP / 8) === 0) yield;
  }
  return { filters, diagnostics: reporter.diagnostics };
}

export function parseFilterFile(file: string, text: string): FilterFile {
  return runSteps(parseFilterFileInSteps(file, text));
}
