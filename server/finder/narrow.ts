// Finds the fewest suspects that must be off for a page to work. Each round has some of those off that were off when
// it last worked, so that a second culprit stays off while the first is sought.

export interface Answer {
  readonly off: readonly string[];
  readonly works: boolean;
}

export interface Step {
  readonly stage: 'narrowing' | 'confirming' | 'found' | 'works' | 'unclear';
  /** What is off until the next answer. */
  readonly off: readonly string[];
  /** Those that are proven to break the page. There may be more. */
  readonly culprits: readonly string[];
  /** If there is no culprit beyond the one that is being sought. */
  readonly answersLeft: number;
}

/** More than this means that the page varies from load to load, or that an answer was wrong. */
const MAX_CULPRITS = 4;

function end(stage: Step['stage'], culprits: readonly string[] = []): Step {
  return { stage, off: culprits, culprits, answersLeft: 0 };
}

/** The page is taken to work with all `suspects` off. Only an answer counts as proof of the result, though. */
export function nextStep(suspects: readonly string[], answers: readonly Answer[]): Step {
  const lastWorking = answers.findLast(({ works }) => works);
  const working = lastWorking?.off ?? suspects;
  const failures = answers.filter(({ works }) => !works).map(({ off }) => new Set(off));
  const leftOn = failures.map((off) => working.filter((id) => !off.has(id)));
  const culprits = working.filter((id) => leftOn.some((on) => on.length === 1 && on[0] === id));
  if (leftOn.some((on) => on.length === 0) || culprits.length > MAX_CULPRITS) return end('unclear');

  const others = working.filter((id) => !culprits.includes(id));
  if (others.length === 0 && lastWorking) return end(culprits.length > 0 ? 'found' : 'works', culprits);
  const failuresDespite = failures.filter((off) => culprits.every((id) => off.has(id)));
  const confirmation = { stage: 'confirming', off: culprits, culprits, answersLeft: 1 } as const;
  if (others.length === 0 || (culprits.length > 0 && failuresDespite.length === 0)) return confirmation;

  // With this many of the others off as well, the page is known to stay broken.
  const cleared = Math.max(0, ...failuresDespite.map((off) => others.findIndex((id) => !off.has(id))));
  const half = others.slice(0, Math.floor((cleared + others.length) / 2));
  if (half.length === 0) return confirmation;
  const answersLeft = Math.ceil(Math.log2(others.length - cleared)) + 1;
  return { stage: 'narrowing', off: [...culprits, ...half], culprits, answersLeft };
}
