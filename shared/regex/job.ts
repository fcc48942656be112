import { assessRisk } from './backtracking.ts';
import { emit, prunesAsAtomicGroups } from './emit.ts';
import { type JobVariables, pasteEscaped, pasteVerbatim, splitJob } from './job-syntax.ts';
import { parsePattern, withOptionLetters } from './parse.ts';
import { parseReplacement } from './replacement.ts';

export type { JobVariables } from './job-syntax.ts';

export interface JobResult {
  text: string;
  hits: number;
}

export interface Job {
  readonly source: string;
  readonly dynamic: boolean;
  readonly safeLength: number;
  readonly exponential: boolean;
  run(subject: string, variables?: JobVariables): JobResult;
}

const SAMPLE_VARIABLES: JobVariables = { url: 'u', path: 'p', host: 'h', origin: 'o', 'listen-address': 'l' };

/** Compiles `s@pattern@replacement@flags`. Throws a RegexError. */
export function compileJob(command: string): Job {
  const { pattern, replacement, flags } = splitJob(command);
  const dynamic = flags.includes('D');
  if (!dynamic) return { source: command, dynamic, ...substitution(pattern, replacement, flags) };
  const paste = flags.includes('T') ? pasteVerbatim : pasteEscaped;
  const bind = (variables = SAMPLE_VARIABLES): Omit<Job, 'source' | 'dynamic'> =>
    substitution(pasteEscaped(pattern, variables), paste(replacement, variables), flags);
  return { source: command, dynamic, ...bind(), run: (subject, variables) => bind(variables).run(subject) };
}

function substitution(pattern: string, replacement: string, flags: string): Omit<Job, 'source' | 'dynamic'> {
  const { root, groupCount } = parsePattern(pattern, withOptionLetters({}, flags, true));
  const { source, groups } = emit(prunesAsAtomicGroups(root));
  const expression = new RegExp(source, flags.includes('g') ? 'g' : '');
  const parts = flags.includes('T') ? [replacement] : parseReplacement(replacement, groupCount);
  const run = (subject: string): JobResult => {
    let hits = 0;
    const text = subject.replace(expression, (...found: string[]) => {
      hits++;
      const start = Number(found.at(-2));
      const sides = { before: subject.slice(0, start), after: subject.slice(start + (found[0]?.length ?? 0)) };
      const texts = parts.map((part) => {
        if (typeof part === 'number') return found[groups[part] ?? 0];
        return typeof part === 'string' ? part : sides[part.side];
      });
      return texts.join('');
    });
    return { text, hits };
  };
  return { ...assessRisk(root), run };
}

/** Runs jobs in order over one body. `onJob` is called before each job with its index. */
export function runJobs(
  jobs: readonly Job[],
  subject: string,
  variables: JobVariables,
  onJob?: (index: number) => void,
): { text: string; hits: number[] } {
  let text = subject;
  const hits = jobs.map((job, index) => {
    onJob?.(index);
    const result = job.run(text, variables);
    text = result.text;
    return result.hits;
  });
  return { text, hits };
}
