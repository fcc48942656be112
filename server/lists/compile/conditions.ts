// The `!#if`, `!#else` and `!#endif` of a list.

import type { SkipReason } from '../unusable-rule.ts';

/**
 * Every other name is false, also that of each browser: one set of rules serves all clients, and a browser's branch
 * leans on what only that browser does. The `!#else` of such a branch is written for all the rest.
 */
const ABILITIES = new Set(['true', 'ext_ublock', 'cap_html_filtering', 'cap_user_stylesheet', 'cap_ipaddress']);
const MAX_TOKENS = 500;

/** Undefined where it is no expression. `!` binds most tightly, then `&&`, then `||`. */
export function evaluateCondition(expression: string): boolean | undefined {
  const tokens = expression.match(/&&|\|\||\w+|\S/g) ?? [];
  if (tokens.length > MAX_TOKENS) return undefined;
  let isWellFormed = true;
  const take = (token: string): boolean => tokens[0] === token && tokens.shift() !== undefined;

  function operand(): boolean {
    if (take('!')) return !operand();
    if (take('(')) {
      const value = anyOf();
      isWellFormed &&= take(')');
      return value;
    }
    const name = tokens.shift() ?? '';
    isWellFormed &&= /^\w/.test(name);
    return ABILITIES.has(name);
  }

  function allOf(): boolean {
    const values = [operand()];
    while (take('&&')) values.push(operand());
    return !values.includes(false);
  }

  function anyOf(): boolean {
    const values = [allOf()];
    while (take('||')) values.push(allOf());
    return values.includes(true);
  }

  const value = anyOf();
  return isWellFormed && tokens.length === 0 ? value : undefined;
}

interface Branch {
  readonly line: number;
  readonly text: string;
  /** Undefined where the condition cannot be read: then neither branch holds. */
  holds: boolean | undefined;
  readonly isReached: boolean;
}

export const CONDITION_LINE = /^!#(if|else|endif)\b(.*)/;

/** Tracks the branches that one file has open. */
export class Conditions {
  readonly #open: Branch[] = [];

  /** Whether the lines at this point are meant for Privet. */
  get hold(): boolean {
    const branch = this.#open.at(-1);
    return branch === undefined || (branch.isReached && branch.holds === true);
  }

  /** At the end of the file: the `!#if` that has kept the rest of it out. */
  get unclosed(): Pick<Branch, 'line' | 'text'> | undefined {
    return this.#open.find(({ holds }) => !holds);
  }

  /** For a line that matches CONDITION_LINE. */
  follow(text: string, line: number): SkipReason | undefined {
    const [, word, expression = ''] = CONDITION_LINE.exec(text) ?? [];
    if (word === 'if') {
      const holds = evaluateCondition(expression);
      this.#open.push({ line, text, holds, isReached: this.hold });
      return holds === undefined ? 'the condition cannot be read, so all up to its !#endif is left out' : undefined;
    }
    const branch = this.#open.at(-1);
    if (!branch) return 'no !#if comes before it';
    if (word === 'endif') this.#open.pop();
    else if (branch.holds !== undefined) branch.holds = !branch.holds;
    return undefined;
  }
}
