import { compileJob } from '../../../shared/regex/job.ts';
import { RegexError } from '../../../shared/regex/pcre.ts';
import { toJobCommand } from './replace-job.ts';
import { DOCUMENTS, type Modifier, type ModifierKind, PAGE_PARTS, TYPE, UnusableRule } from './rule.ts';
import { readParameterTest, readSkipSteps, readSubstitution } from './values.ts';

interface ModifierTraits {
  /** The types that a rule may name with it. */
  readonly types: number;
  readonly needsTrust?: boolean;
  /** Throws UnusableRule for a bad value. */
  readonly check?: (value: string) => unknown;
}

const REQUESTS = PAGE_PARTS | TYPE.main_frame;
const WITH_A_BODY = REQUESTS & ~(TYPE.ping | TYPE.websocket);

function checkPolicy(value: string): void {
  if (/[^ -~]/.test(value)) throw new UnusableRule('its policy is not plain ASCII');
  if (/(^|[;,|])\s*report-(to|uri)\b/i.test(value)) throw new UnusableRule('a list may not have reports sent');
}

function checkReplacement(value: string): void {
  if (/^jsonl?:/.test(value)) throw new UnusableRule('replace takes a regular expression, not a JSON path');
  if (readSubstitution(value).source === '') throw new UnusableRule('replace needs a regular expression');
  try {
    compileJob(toJobCommand(value));
  } catch (error) {
    throw error instanceof RegexError ? new UnusableRule(`its replacement cannot be run: ${error.message}`) : error;
  }
}

function checkTransform(value: string): void {
  if (readSubstitution(value).source.startsWith('#')) {
    throw new UnusableRule('a proxy never sees the part of a URL behind "#"');
  }
}

export const MODIFIERS: Readonly<Record<ModifierKind, ModifierTraits>> = {
  redirect: { types: WITH_A_BODY },
  removeparam: { types: REQUESTS, check: readParameterTest },
  csp: { types: DOCUMENTS | TYPE.object, check: checkPolicy },
  permissions: { types: DOCUMENTS | TYPE.object, check: checkPolicy },
  replace: { types: WITH_A_BODY, needsTrust: true, check: checkReplacement },
  urlskip: { types: WITH_A_BODY, needsTrust: true, check: readSkipSteps },
  uritransform: { types: WITH_A_BODY, needsTrust: true, check: checkTransform },
};

/** For a rule that is no exception. Throws UnusableRule. */
export function checkModifier({ kind, value }: Modifier, isTrusted: boolean): void {
  const { needsTrust, check } = MODIFIERS[kind];
  if (value === '' && kind !== 'removeparam') throw new UnusableRule(`${kind} needs a value`);
  if (needsTrust && !isTrusted) throw new UnusableRule(`${kind} needs a list that is marked as trusted`);
  check?.(value);
}
