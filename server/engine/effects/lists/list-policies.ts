import { isSwitchedOff } from '../../../lists/match/block-rules.ts';
import type { Effect } from '../effect.ts';

/** csp and permissions. A further header can only narrow what the site's own allow. */
export const listPolicies: Effect = {
  when: 'always',
  response({ decision }, { status, headers, received }) {
    const policies = decision.fromLists?.policies;
    if (!policies?.length || status < 200 || isSwitchedOff(decision, 'block')) return;
    for (const { value } of policies) {
      // A header of a "304 Not Modified" replaces those that the browser has kept, the site's own among them.
      if (status !== 304 || received.has(value[0].toLowerCase())) headers.append(...value);
    }
  },
};
