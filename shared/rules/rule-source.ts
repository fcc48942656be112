import { fileName } from '../text/file-name.ts';
import type { Rule } from './actions-compiler.ts';

/** Where a rule comes from, in words: "user.action, line 4", "the list EasyList" or "a temporary rule". */
export function describeSource({ file, line, source }: Pick<Rule, 'file' | 'line' | 'source'>): string {
  if (source === 'temporary') return 'a temporary rule';
  if (source === 'list') return `the list ${file}`;
  return `${fileName(file)}, line ${line}`;
}
