// Turns the rules that match a request into what the engine's effects are to do with it.

import type { Decision } from '../../../shared/rules/decision.ts';
import type { ListTreatment } from '../../../shared/rules/list-treatment.ts';
import { formatUrl, type Target } from '../../../shared/rules/target.ts';
import { bytesToText } from '../../../shared/text/bytes.ts';
import { changeUrl } from '../network/change-url.ts';
import type { Findings, NetworkRules } from '../network/network-rules.ts';
import { toJobCommand } from '../network/replace-job.ts';
import { DOCUMENTS, type ListedRule, TYPE } from '../network/rule.ts';
import { modifiersOf, modifierValue, standInFor } from '../network/verdicts.ts';
import { type BlockRules, isSwitchedOff } from './block-rules.ts';

const CSP = 'Content-Security-Policy';

export class Treatments {
  readonly #network: NetworkRules;
  readonly #rules: BlockRules;

  constructor(network: NetworkRules, rules: BlockRules) {
    this.#network = network;
    this.#rules = rules;
  }

  forBlocked(decision: Decision, target: Target, findings: Findings): ListTreatment {
    const { matches, request } = findings;
    // A person who opens a blocked page is told so.
    const found = request.types & TYPE.main_frame ? undefined : standInFor(matches, request);
    return {
      standIn: found && { value: found.name, rule: this.#rules.note(decision, found.rule) },
      address: this.#address(decision, target, findings, true),
    };
  }

  forAllowed(decision: Decision, target: Target, findings: Findings): ListTreatment {
    const { matches, request } = findings;
    const replacing = modifiersOf('replace', matches, request);
    const mayReplace = replacing.length > 0 && !isSwitchedOff(decision, 'filter');
    return {
      address: this.#address(decision, target, findings, false),
      policies: request.types & DOCUMENTS ? this.#policies(decision, target, findings) : undefined,
      replacements: (mayReplace ? replacing : []).map((rule) => ({
        value: toJobCommand(modifierValue(rule)),
        rule: this.#rules.note(decision, rule),
      })),
    };
  }

  #address(decision: Decision, target: Target, findings: Findings, isBlocked: boolean): ListTreatment['address'] {
    const changes = changeUrl(formatUrl(target), findings.matches, findings.request, isBlocked);
    const [rule] = changes.map((change) => this.#rules.note(decision, change.rule));
    const last = changes.at(-1);
    if (!last || !rule) return undefined;
    const notes = changes.map(({ rule: { file, line }, note }) => `${bytesToText(note)}, by ${file}:${line}`);
    return { value: last.url, rule, note: notes.join('; '), isSkip: last.rule.modifier?.kind === 'urlskip' };
  }

  #policies(decision: Decision, target: Target, { matches, request }: Findings): ListTreatment['policies'] {
    const policy = (rule: ListedRule, name: string, value: string) =>
      ({ value: [name, value], rule: this.#rules.note(decision, rule) }) as const;
    return [
      ...this.#network.inlinePoliciesFor(target, request.method).map((each) => policy(each.rule, CSP, each.policy)),
      ...modifiersOf('csp', matches, request).map((rule) => policy(rule, CSP, modifierValue(rule))),
      ...modifiersOf('permissions', matches, request).map((rule) =>
        policy(rule, 'Permissions-Policy', modifierValue(rule).replaceAll('|', ', ')),
      ),
    ];
  }
}
