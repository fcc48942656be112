import { compileJob } from '../../../shared/regex/job.ts';
import { RegexError } from '../../../shared/regex/pcre.ts';
import { NEEDS_TRUST, refuse } from '../unusable-rule.ts';
import { toJobCommand } from './replace-job.ts';
import { DOCUMENTS, type Modifier, type ModifierKind, PAGE_PARTS, TYPE } from './rule.ts';
import { readParameterTest, readSkipSteps, readSubstitution } from './values.ts';

interface ModifierTraits {
  /** The types that a rule may name with it. */
  readonly types: number;
  readonly needsTrust?: boolean;
  /** Refuses a bad value. */
  readonly check?: (value: string) => unknown;
}

const REQUESTS = PAGE_PARTS | TYPE.main_frame;
const WITH_A_BODY = REQUESTS & ~(TYPE.ping | TYPE.websocket);

function checkPolicy(value: string): void {
  if (/[^ -~]/.test(value)) refuse('its policy is not plain ASCII');
  if (/(^|[;,|])\s*report-(to|uri)\b/i.test(value)) refuse('a list may not have reports sent');
}

function checkReplacement(value: string): void {
  if (/^jsonl?:/.test(value)) refuse('replace takes a regular expression, not a JSON path');
  if (readSubstitution(value).source === '') refuse('replace needs a regular expression');
  try {
    compileJob(toJobCommand(value));
  } catch (error) {
    if (error instanceof RegexError) refuse(`its replacement cannot be run: ${error.message}`);
    throw error;
  }
}

function checkTransform(value: string): void {
  if (readSubstitution(value).source.startsWith('#')) {
    refuse('a proxy never sees the part of a URL behind "#"');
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

/** For a rule that is no exception. It may refuse the rule. */
export function checkModifier({ kind, value }: Modifier, isTrusted: boolean): void {
  const { needsTrust, check } = MODIFIERS[kind];
  if (value === '' && kind !== 'removeparam') refuse(`${kind} needs a value`);
  if (needsTrust && !isTrusted) refuse(NEEDS_TRUST);
  check?.(value);
}
