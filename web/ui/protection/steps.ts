// Whether each step of the set-up is done. Only the choice of a preset rests on the user's word.

import { STEP_NAMES, type StepName } from '../../../shared/api/guide.ts';
import type { Inspection } from '../../../shared/api/https.ts';
import type { ListStatus } from '../../../shared/api/lists.ts';
import { isAddressOf, RECOMMENDED_LISTS, type WellKnownList } from '../../../shared/api/well-known-lists.ts';
import type { BrowserState } from './browser-check.ts';
import type { Facts } from './facts.ts';
import { STEP_TEXTS, type StepText } from './step-texts.ts';

const SHIPPED_PRESET = 'Cautious';

export interface Step extends StepText {
  readonly name: StepName;
  readonly state: 'done' | 'skipped' | 'open';
  /** How things stand, in a sentence. */
  readonly finding: string;
}

type Finding = readonly [isDone: boolean, finding: string];

export function isInForce(list: ListStatus | undefined): boolean {
  return list?.isOn === true && list.rules !== undefined;
}

export function subscriptionTo(known: WellKnownList, lists: readonly ListStatus[]): ListStatus | undefined {
  const copies = lists.filter(({ source }) => isAddressOf(known, source));
  return copies.find(isInForce) ?? copies[0];
}

export function inspectsAll({ scope, overruledBy, problem }: Inspection): boolean {
  return scope === 'all' && !overruledBy && problem === undefined;
}

export function describeInspection({ scope, overruledBy, problem }: Inspection): string {
  if (scope === 'off') return 'Inspection is off. Privet sees only the host names of HTTPS sites.';
  if (problem !== undefined) return `Inspected sites fail, since the authority cannot be used: ${problem}.`;
  if (overruledBy) return 'Inspection is turned on, but a later section turns it off again.';
  return scope === 'all' ? 'Every site is inspected, except those that are exempt.' : 'Only some sites are inspected.';
}

function findConnection(browser: BrowserState | undefined): Finding {
  if (browser === undefined) return [false, 'No request from this browser yet.'];
  if (browser === 'unproxied') return [false, 'This browser does not go through Privet.'];
  return [true, 'This browser goes through Privet.'];
}

function findPreset({ presets: { inForce, defaults, presets }, answers }: Facts): Finding {
  if (!inForce || !defaults || presets.length === 0) return [true, 'Your own defaults are in force.'];
  if (answers.isPresetChosen || inForce !== SHIPPED_PRESET) return [true, `${inForce} is in force.`];
  return [false, `${inForce} is in force until you choose.`];
}

function findLists({ lists }: Facts): Finding {
  const total = RECOMMENDED_LISTS.length;
  const count = RECOMMENDED_LISTS.filter((known) => isInForce(subscriptionTo(known, lists))).length;
  if (count === total) return [true, `All ${total} recommended lists are in force.`];
  if (count === 0) return [false, `None of the ${total} recommended lists is in force.`];
  return [false, `${count} of the ${total} recommended lists ${count === 1 ? 'is' : 'are'} in force.`];
}

export function findTrust({ authority, problem }: Inspection, browser: BrowserState | undefined): Finding {
  if (problem !== undefined) return [false, 'The certificate authority cannot be used.'];
  if (!authority) return [false, 'Privet has no certificate yet.'];
  if (browser === 'trusted') return [true, 'This browser trusts the certificate.'];
  if (browser === 'untrusted') return [false, 'This browser does not trust the certificate yet.'];
  return [false, 'Trust can be tested once this browser goes through Privet.'];
}

/** `browser` is undefined where it was not tested. */
export function judgeSteps(facts: Facts, browser: BrowserState | undefined): Step[] {
  const findings: Record<StepName, Finding> = {
    connect: findConnection(browser),
    preset: findPreset(facts),
    lists: findLists(facts),
    trust: findTrust(facts.inspection, browser),
    inspect: [inspectsAll(facts.inspection), describeInspection(facts.inspection)],
  };
  return STEP_NAMES.map((name) => {
    const [isDone, finding] = findings[name];
    const undone = facts.answers.skipped.includes(name) ? 'skipped' : 'open';
    return { ...STEP_TEXTS[name], name, finding, state: isDone ? 'done' : undone };
  });
}

export function nextOf(steps: readonly Step[]): Step | undefined {
  return steps.find(({ state }) => state === 'open');
}
