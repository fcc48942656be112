import { ACTIONS, type ActionName } from '../actions/catalogue.ts';
import type { ActionChanges } from '../actions/changes.ts';
import { interpretToken, mergeChanges } from '../actions/interpret.ts';
import { parameterProblem } from '../actions/parameters.ts';
import { ITEMS_PER_STEP, runSteps, type Steps } from '../steps.ts';
import { type ActionToken, parseAliasLine, parseSectionHeading } from '../syntax/action-list.ts';
import { type BlockKind, blockKindOf } from '../syntax/actions-file.ts';
import { type Diagnostic, type Origin, Reporter } from '../syntax/diagnostics.ts';
import { type SourceLine, scanLines } from '../syntax/lines.ts';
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

/** Gives one file its meaning. It goes on after an error, so that all of them are listed at once. */
class ActionsCompiler {
  readonly #reporter: Reporter;
  readonly #sections: Section[] = [];
  readonly #aliases = new Map<string, ActionChanges>();
  readonly #aliasDepths = new Map<string, number>();
  readonly #description: string[] = [];
  readonly #mistakes = new Map<PatternMistake['kind'], { line: SourceLine; message: string; count: number }>();
  #version: string | undefined;

  constructor(file: string) {
    this.#reporter = new Reporter(file);
  }

  /** Line by line, since keeping the lines of a large file would double the work of the garbage collector. */
  *compile(text: string): Steps<ActionsFile> {
    let block: BlockKind | undefined;
    let linesRead = 0;
    for (const line of scanLines(text)) {
      if (++linesRead % ITEMS_PER_STEP === 0) yield;
      if (line.content === '') continue;
      const opened = blockKindOf(line.content);
      if (opened) this.#readHeading(opened, line);
      else this.#readBodyLine(block, line);
      // Only the first stray line is reported; the others count as a block that nobody reads.
      block = opened ?? block ?? 'unknown';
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

  #readHeading(kind: BlockKind, heading: SourceLine): void {
    if (kind === 'unknown') {
      this.#reporter.report('error', heading, 'only {{settings}}, {{description}} and {{alias}} take double braces');
    }
    if (kind !== 'section') return;
    const tokens = this.#reporter.attempt(heading, () => parseSectionHeading(heading.content)) ?? [];
    const changes = this.#interpret(heading, tokens);
    this.#sections.push({ file: this.#reporter.file, line: heading.number, tokens, changes, rules: [] });
  }

  #readBodyLine(block: BlockKind | undefined, line: SourceLine): void {
    const section = block === 'section' ? this.#sections.at(-1) : undefined;
    if (section) this.#readPattern(section, line);
    if (block === undefined) {
      this.#reporter.report('error', line, 'a pattern needs a heading such as { +block } above it');
    }
    if (block === 'alias') this.#readAlias(line);
    if (block === 'description') this.#description.push(line.content);
    if (block === 'settings') this.#version ??= /^for-privoxy-version\s*=\s*(\S+)/i.exec(line.content)?.[1];
  }

  #readAlias(line: SourceLine): void {
    const alias = this.#reporter.attempt(line, () => parseAliasLine(line.content));
    if (!alias) return;
    const name = alias.name.toLowerCase();
    const depthOf = ({ word }: ActionToken): number => this.#aliasDepths.get(word.toLowerCase()) ?? 0;
    const depth = 1 + alias.tokens.reduce((deepest, token) => Math.max(deepest, depthOf(token)), 0);
    if (depth === MAX_ALIAS_DEPTH + 1) {
      this.#reporter.report('error', line, `aliases nest over ${MAX_ALIAS_DEPTH} deep`);
    }
    this.#aliasDepths.set(name, depth);
    this.#aliases.set(name, depth > MAX_ALIAS_DEPTH ? new Map() : this.#interpret(line, alias.tokens));
  }

  #readPattern(section: Section, line: SourceLine): void {
    const pattern = this.#reporter.attempt(line, () => parsePattern(line.content));
    if (!pattern) return;
    if (pattern.kind === 'url') this.#noteMistake(line);
    section.rules.push({ file: section.file, line: line.number, text: line.content, pattern, section });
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
