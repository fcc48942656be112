import type { ReactNode } from 'react';
import { ACTION_NAMES, type ActionName } from '../../shared/actions/catalogue.ts';

/** The action and value of a word such as `+filter{webbugs}`. */
export function readWord(word: string): { name: ActionName | undefined; value: string | undefined } {
  const [, name, value] = /^[+-]([^{]*)(?:\{(.*)\})?$/s.exec(word) ?? [];
  return { name: ACTION_NAMES.find((each) => each === name), value };
}

/** An action as it is written in a file, tinted where it is switched on. */
export function ActionWord({ word }: { readonly word: string }): ReactNode {
  return <code className={word.startsWith('+') ? 'word on' : 'word'}>{word}</code>;
}
