// Scriptlets that click, or decide where a window goes.

import type { PageCall } from '../../../../shared/page/call.ts';
import { escapeRegExp } from '../../../../shared/regex/escape.ts';
import type { Rule } from '../../../../shared/scriptlets/rules.ts';
import { refuse } from '../../unusable-rule.ts';
import { checkedNeedle, isExpression, readNeedle } from '../needles.ts';
import { call, type Scriptlet } from '../scriptlet.ts';
import { readInteger, required } from '../words.ts';

const USUAL_TIME_LIMIT = 10_000;

type Clicks = Rule<'click-elements'>;

/** Reads `cookie:name=value` or `!localStorage:/expression/`. */
function readCondition(text: string): Clicks['conditions'][number] {
  const [, not, store, wanted = ''] = /^\s*(!?)(\w+):\s*(.+?)\s*$/.exec(text) ?? [];
  if (store !== 'cookie' && store !== 'localStorage') refuse('a condition needs cookie: or localStorage:');
  const start = wanted.includes('=') ? wanted.replace(/\s*=\s*/, '=') : `${wanted}=`;
  const entry = isExpression(wanted) ? readNeedle(wanted) : checkedNeedle(`^${escapeRegExp(start)}`);
  return { store, entry, isWanted: not === '' };
}

function clickElements([list, conditions, delay]: readonly string[]): PageCall {
  const written = required(list, 'a selector').split(/\s*,\s*/);
  const pause = readInteger(delay) || 1;
  const steps: Clicks['steps'][number][] = written.length === 1 && delay ? [pause] : [];
  for (const word of written) {
    const isPause = /^\d{1,9}$/.test(word);
    if (!isPause && typeof steps.at(-1) === 'string') steps.push(pause);
    steps.push(isPause ? Number(word) : word);
  }
  const last = steps.at(-1);
  return call('click-elements', {
    steps: steps.filter((step) => !String(step).startsWith('!')),
    timeLimit: typeof last === 'number' ? last : USUAL_TIME_LIMIT,
    conditions: conditions ? conditions.split(',').map(readCondition) : [],
  });
}

export const BROWSING_SCRIPTLETS: readonly Scriptlet[] = [
  { names: ['trusted-click-element'], needsTrust: true, read: clickElements },
  {
    names: ['prevent-refresh', 'refresh-defuser'],
    read: ([delay]) => call('prevent-refresh', { isAtOnce: Boolean(delay) }),
  },
  {
    names: ['close-window', 'window-close-if'],
    read: ([text = '']) => call('close-window', { needle: readNeedle(text), isWholeUrl: /^\/.*\/$/.test(text) }),
  },
  { names: ['window.name-defuser'], read: () => call('clear-window-name', {}) },
  { names: ['disable-newtab-links'], read: () => call('no-new-tabs', {}) },
  { names: ['multiup'], read: () => call('follow-link-buttons', {}) },
  { names: ['overlay-buster'], read: () => call('remove-overlays', {}) },
];
