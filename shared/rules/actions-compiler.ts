import { ACTIONS, type ActionName } from '../actions/catalogue.ts';
import type { ActionChanges } from '../actions/changes.ts';
import { interpretToken, mergeChanges } from '../actions/interpret.ts';
import { parameterProblem } from '../actions/parameters.ts';
import { ITEMS_PER_STEP, runSteps, type Steps } from '../steps.ts';
import { type ActionToken, parseAliasLine, parseSectionHeading } from '../syntax/action-list.ts';
import { type Block, parseActionsFileInSteps } from '../syntax/actions-file.ts';
import { type Diagnostic, type Origin, Reporter } from '../syntax/diagnostics.ts';
import type { SourceLine } from '../syntax/lines.ts';
import { type Pattern, parsePattern } from './pattern.ts';
import { findPatternMistake, type PatternMistake } from './pattern-mistakes.ts';

/** One pattern line. */
export interface Rule<Kind extends Pattern = Pattern> extends Origin {
  readonly text: string;
  readonly pattern: Kind;
  readonly section: Section;
  /** Set for a rule that stands in no actions file. For a list, `file` is the list's name. */
  readonly source?: 'list' | 'temporary';
}

export interface Section extends Origin {
  /** The heading's words as written, aliases not expanded. */
  readonly tokens: readonly ActionToken[];
  readonly changes: ActionChanges;
  readonly rules: Rule[];
}

export interface ActionsFile {
  readonly file: string;
  readonly sections: readonly Section[];
  /** By lower-case name. */
  readonly aliases: ReadonlyMap<string, ActionChanges>;
  /** The `for-privoxy-version` that it declares. */
  readonly version: string | undefined;
  readonly description: string;
  readonly diagnostics: readonly Diagnostic[];
}

const MAX_ALIAS_DEPTH = 100;

const filled = (lines: readonly SourceLine[]): SourceLine[] => lines.filter((line) => line.content !== '');

/** Gives one file its meaning. It goes on after an error, so that all of them are listed at once. */
class ActionsCompiler {
  readonly #reporter: Reporter;
  readonly #sections: Section[] = [];
  readonly #aliases = new Map<string, ActionChanges>();
  readonly #aliasDepths = new Map<string, number>();
  readonly #description: string[] = [];
  readonly #mistakes = new Map<PatternMistake['kind'], { line: SourceLine; message: string; count: number }>();
  #version: string | undefined;
  #linesRead = 0;

  constructor(file: string) {
    this.#reporter = new Reporter(file);
  }

  *compile(text: string): Steps<ActionsFile> {
    const { preamble, blocks } = yield* parseActionsFileInSteps(text);
    const stray = preamble.find((line) => line.content !== '');
    if (stray) this.#reporter.report('error', stray, 'a pattern needs a heading such as { +block } above it');
    for (const block of blocks) {
      if (block.kind === 'section') yield* this.#readSection(block);
      else this.#readSpecialBlock(block);
    }
    for (const { line, message, count } of this.#mistakes.values()) {
      this.#reporter.report('warning', line, count > 1 ? `${message} (and ${count - 1} more like it)` : message);
    }
    return {
      file: this.#reporter.file,
      sections: this.#sections,
      aliases: this.#aliases,
      version: this.#version,
      description: this.#description.join('\n'),
      diagnostics: this.#reporter.diagnostics.sort((a, b) => a.line - b.line),
    };
  }

  #readSpecialBlock({ kind, heading, body }: Block): void {
    if (kind === 'unknown') {
      this.#reporter.report('error', heading, 'only {{settings}}, {{description}} and {{alias}} take double braces');
    }
    for (const line of filled(body)) {
      if (kind === 'alias') this.#readAlias(line);
      if (kind === 'description') this.#description.push(line.content);
      if (kind === 'settings') this.#version ??= /^for-privoxy-version\s*=\s*(\S+)/i.exec(line.content)?.[1];
    }
  }

  #readAlias(line: SourceLine): void {
    const alias = this.#reporter.attempt(line, () => parseAliasLine(line.content));
    if (!alias) return;
    const name = alias.name.toLowerCase();
    const depthOf = ({ word }: ActionToken): number => this.#aliasDepths.get(word.toLowerCase()) ?? 0;
    const depth = 1 + alias.tokens.reduce((deepest, token) => Math.max(deepest, depthOf(token)), 0);
    if (depth === MAX_ALIAS_DEPTH + 1)
      this.#reporter.report('error', line, `aliases nest over ${MAX_ALIAS_DEPTH} deep`);
    this.#aliasDepths.set(name, depth);
    this.#aliases.set(name, depth > MAX_ALIAS_DEPTH ? new Map() : this.#interpret(line, alias.tokens));
  }

  *#readSection({ heading, body }: Block): Steps<void> {
    const { file } = this.#reporter;
    const tokens = this.#reporter.attempt(heading, () => parseSectionHeading(heading.content)) ?? [];
    const changes = this.#interpret(heading, tokens);
    const section: Section = { file, line: heading.number, tokens, changes, rules: [] };
    this.#sections.push(section);
    for (const line of [heading, ...body]) {
      if (++this.#linesRead % ITEMS_PER_STEP === 0) yield;
      if (line === heading || line.content === '') continue;
      const pattern = this.#reporter.attempt(line, () => parsePattern(line.content));
      if (!pattern) continue;
      if (pattern.kind === 'url') this.#noteMistake(line);
      section.rules.push({ file, line: line.number, text: line.content, pattern, section });
    }
  }

  #interpret(line: SourceLine, tokens: readonly ActionToken[]): ActionChanges {
    const parts: ActionChanges[] = [];
    for (const token of tokens) {
      const changes = this.#reporter.attempt(line, () => interpretToken(token, this.#aliases));
      if (!changes) continue;
      parts.push(changes);
      for (const name of changes.keys()) this.#checkParameter(line, name, token);
    }
    return mergeChanges(parts);
  }

  /** Only a warning, because Privoxy loads such files. */
  #checkParameter(line: SourceLine, name: ActionName, { word, parameter }: ActionToken): void {
    if (!parameter || !word.startsWith('+')) return;
    const problem = ACTIONS[name].parameter ? parameterProblem(name, parameter) : 'the action takes none';
    if (problem) this.#reporter.report('warning', line, `bad parameter in ${word}{${parameter}}: ${problem}`, word);
  }

  /** Converted lists repeat a mistake thousands of times, so each kind is told once. */
  #noteMistake(line: SourceLine): void {
    const mistake = findPatternMistake(line.content);
    if (!mistake) return;
    const earlier = this.#mistakes.get(mistake.kind);
    if (earlier) earlier.count++;
    else this.#mistakes.set(mistake.kind, { line, message: mistake.message, count: 1 });
  }
}

export function compileActionsInSteps(file: string, text: string): Steps<ActionsFile> {
  return new ActionsCompiler(file).compile(text);
}

export function compileActions(file: string, text: string): ActionsFile {
  return runSteps(compileActionsInSteps(file, text));
}
